import numpy as np
import pytest

from ppipe.acoustics.air import Air
from ppipe.config.reading.keys import allowed
from ppipe.config.settings import Settings
from ppipe.geometry.layouts import LAYOUTS
from ppipe.study.air import air_of
from ppipe.study.bands import evaluation_frequencies, optimization_frequencies
from ppipe.study.geometry import layout_of


def test_the_defaults_are_the_papers_driver_in_metres():
    layout = layout_of(Settings())
    assert layout.mean_slit_angle == pytest.approx(9.3773e-3, rel=1e-4)
    assert layout.driver.profile.radius == pytest.approx(0.028 / (np.pi / 6))
    assert layout.driver.outlet_position == pytest.approx(0.050)
    assert air_of(Settings()) == Air()


def test_annular_slits_keep_their_given_place_and_width():
    geometry = {"layout": "annular", "slit_radii_mm": [6, 14, 22], "slit_widths_mm": [1, 0.8, 0.9]}
    layout = layout_of(Settings(geometry=geometry))
    assert layout.slits.radii == pytest.approx((0.006, 0.014, 0.022))
    assert layout.slits.widths == pytest.approx((1e-3, 0.8e-3, 0.9e-3))


def test_the_papers_evaluation_frequencies_interleave_the_optimized_ones():
    judged = evaluation_frequencies(Settings())
    np.testing.assert_allclose(judged, 3750 * 4 ** (np.arange(69) / 68))
    np.testing.assert_allclose(optimization_frequencies(Settings()), judged[::2])


def test_a_study_can_name_every_layout():
    assert set(allowed("geometry.layout").replace(" or ", ", ").split(", ")) == set(LAYOUTS)
