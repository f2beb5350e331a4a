import numpy as np
import pytest

import ppipe
from ppipe.config.settings import Settings
from ppipe.study.geometry import driver_of
from ppipe.study.target import unreachable_target


@pytest.mark.parametrize(("angle", "missed_db"), [(30, 0.8), (45, 1.8), (60, 3.3)])
def test_at_low_frequency_every_plug_meets_projected_and_misses_exit(angle, missed_db):
    geometry = {"layout": "annular", "dome_half_angle_deg": angle, "plug_length_mm": 25}
    for ratio, expected in (("projected", 0), ("exit", missed_db)):
        given = {"geometry": geometry, "target": {"ratio": ratio}, "frequencies": {"min_hz": 50}}
        response = ppipe.Model(mesh={"size_mm": 2}, **given).sweep(frequencies=[50])
        missed = 20 * np.log10(abs(response.ideal / response.pressure).item())
        assert missed == pytest.approx(expected, abs=0.05)
        warning = unreachable_target(Settings(**given), driver_of(Settings(**given)))
        assert f"{missed_db} dB more" in warning if expected else warning is None


def test_the_papers_band_starts_high_enough_for_its_target():
    assert unreachable_target(Settings(), driver_of(Settings())) is None
