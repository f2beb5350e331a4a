import json

import pytest

from ppipe.config.sections.base import OutsideSliceError
from ppipe.config.settings import Settings
from ppipe.config.slices import plain_values, restore_slice, take_slice

SETTINGS = Settings(geometry={"slit_profile": [2, 1]}, frequencies={"min_hz": 2000})


def sliced(*keys):
    return restore_slice(json.loads(json.dumps(take_slice(plain_values(SETTINGS), keys))))


def test_a_slice_survives_json():
    settings = sliced("geometry", "frequencies.min_hz", "frequencies.max_hz")
    assert settings.geometry == SETTINGS.geometry
    assert plain_values(settings.frequencies) == {"min_hz": 2000, "max_hz": 15000}


def test_all_keys_give_the_whole_settings():
    assert vars(sliced(*Settings.model_fields)) == vars(SETTINGS)


def test_reading_outside_the_slice_fails_and_gives_no_default():
    settings = sliced("frequencies.min_hz", "system.points")
    for section, key in ((settings, "air"), (settings.frequencies, "max_hz")):
        with pytest.raises(OutsideSliceError, match=key):
            getattr(section, key, None)
    with pytest.raises(OutsideSliceError):
        _ = settings.system.min_hz
