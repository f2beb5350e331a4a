"""Seats and flanges: what is built, and what is refused before a run."""

import re

import numpy as np
import pytest
from shaped_plugs import baseline, study

from ppipe.config.reading.problems import StudyError
from ppipe.geometry.driver import from_cylindrical
from ppipe.solid.inspection import is_watertight, simulated_air_volume
from ppipe.solid.plug import build_plug
from ppipe.solid.struts import Struts
from ppipe.solid.triangles import Triangles
from ppipe.study.checking.validation import validate
from ppipe.study.part import mount_of

SEAT = {"seat_diameter_mm": 56, "seat_step_mm": 1.5, "seat_step_depth_mm": 3, "seat_taper_deg": 8}


def mount(shape="dome", **mounting):
    return mount_of(validate(study(shape, mounting=mounting)).settings)


@pytest.mark.parametrize("shape", ["dome", "radial ring"])
def test_a_seat_and_a_flange_have_their_dimensions_and_leave_the_air_alone(shape):
    wedge, phi = baseline(shape)
    plug = build_plug(wedge, phi, mount(shape, **SEAT, flange="1inch"), Struts(0.6))
    rim = 1e3 * wedge.layout.driver.face.points()[-1, 1]

    def radii(z, degrees):
        ray = from_cylindrical(
            np.array([99, 26.6 if z > 18 else 5]), np.radians(degrees), np.full(2, z)
        )
        return [np.hypot(*hit.position[:2]) for hit in plug.solid.ray_cast(*map(tuple, ray))]

    assert radii(rim + 2.9, 20)[0] == pytest.approx(28, abs=0.01)
    assert radii(rim + 8, 20)[0] == pytest.approx(26.5 - 5 * np.tan(np.radians(8)), abs=0.01)
    assert radii(18.1, 45.3) == pytest.approx([47.9], abs=0.01)
    for degrees in (0.01, 90.01, 180.01, 270.01):
        assert radii(21, degrees) == pytest.approx([47.9, 41.3, 34.7], abs=0.01)
    assert is_watertight(Triangles.of(plug.solid).in_single_precision())
    assert plug.air_volume == pytest.approx(1e9 * simulated_air_volume(wedge, phi), rel=0.01)


@pytest.mark.parametrize(
    ("mounting", "diameters"),
    [
        ({"flange": "1inch_2bolt"}, [76] * 2),
        ({"flange": "1inch_universal"}, [76] * 4 + [57] * 3),
        ({"flange": "1.4inch", "bolts": 6}, [102] * 6),
        ({"bolts": 5, "bolt_circle_mm": 64}, [64] * 5),
        ({"flange_diameter_mm": 70}, []),
    ],
)
def test_a_pattern_is_named_or_given(mounting, diameters):
    assert 2 * np.hypot(*mount(**mounting).flange.holes.T) == pytest.approx(diameters)


@pytest.mark.parametrize(
    ("key", "value", "others", "worse"),
    [
        ("seat_diameter_mm", 40, {}, -0.2),
        ("seat_step_mm", 9, {}, 0.2),
        ("seat_step_mm", 90, {}, 0.2),
        ("seat_taper_deg", 70, {}, 0.2),
        ("seat_taper_deg", 70, {"seat_step_mm": 1, "flange": "1inch"}, 0.2),
        ("bolt_circle_mm", 30, {"bolts": 4}, -0.2),
        ("flange_diameter_mm", 78, {"flange": "1inch"}, -0.2),
        ("flange_thickness_mm", 20, {"flange": "1inch"}, 0.2),
        ("seat_step_depth_mm", 20, {"seat_step_mm": 1}, 0.2),
    ],
)
def test_what_leaves_no_wall_is_refused_with_the_value_that_just_does(key, value, others, worse):
    with pytest.raises(StudyError, match=f"mounting.{key} is {value}") as refusal:
        mount(**others, **{key: value})
    limit = float(re.search(r"Allowed: \D*([\d.]+)", str(refusal.value))[1])
    mount(**others, **{key: limit})
    with pytest.raises(StudyError):
        mount(**others, **{key: limit + worse})


@pytest.mark.parametrize(
    ("mounting", "message"),
    [
        ({"bolts": 4}, "bolt_circle_mm is missing"),
        ({"bolts": 40, "bolt_circle_mm": 60}, "no wall between the holes"),
    ],
)
def test_an_impossible_pattern_is_refused(mounting, message):
    with pytest.raises(StudyError, match=message):
        mount(**mounting)
