import pytest

from ppipe.config.reading.problems import StudyError
from ppipe.config.slices import plain_values, restore_slice, take_slice
from ppipe.study.checking.validation import validate

ANNULAR = {"geometry": {"layout": "annular"}}


def test_a_process_fills_in_only_what_the_study_leaves_out():
    study = {"manufacturing": {"process": " Resin", "min_gap_mm": 0}, "tolerances": {"wall_mm": 0}}
    settings = validate(ANNULAR | study).settings
    made, tolerances = settings.manufacturing, settings.tolerances
    assert (made.min_wall_mm, made.min_gap_mm, made.taper_mm) == (0.5, 0, 4)
    assert (tolerances.wall_mm, tolerances.chamber_mm) == (0, 0.05)


def test_a_stage_sees_the_values_of_the_process_without_its_name():
    settings = validate(ANNULAR | {"manufacturing": {"process": "resin"}}).settings
    assert (
        restore_slice(take_slice(plain_values(settings), ["tolerances"])).tolerances.wall_mm == 0.1
    )


def test_an_unknown_process_is_refused_with_the_choices():
    with pytest.raises(StudyError, match="resin, filament or machined"):
        validate({"manufacturing": {"process": "wax"}})
