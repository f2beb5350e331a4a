"""A user's own annular plug as the baseline."""

from functools import cache

import numpy as np
import pytest
from diaphragms import study

from ppipe import Model
from ppipe.config.reading.problems import StudyError
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.level_set import baseline_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.study.checking.validation import validate
from ppipe.study.geometry import layout_of

FLAT = {"profile_mm": [[0, 0], [20, 0]]}
CENTRE = [[0, 0.4], [6, 0.4], [2, 28], [0, 28]]
RING = [[7, 0.4], [15, 0.4], [11, 10], [7, 22], [6, 22], [7.5, 10]]
BODY = [[16, 0.4], [30, 0.4], [30, 28], [12.7, 28], [14, 10]]
BAND = np.geomspace(1000, 20000, 20)


def drawn(folder, outlines, diaphragm=FLAT, **changes):
    blocks = ("".join(f"{r},{z}\n" for r, z in [*outline, outline[0]]) for outline in outlines)
    (folder / "plug.csv").write_text("r_mm,z_mm\n" + "\n".join(blocks))
    sections = study(diaphragm, section_file=str(folder / "plug.csv"), **changes)
    del sections["geometry"]["compression_ratio"]
    return sections


@cache
def straight(name):
    return [1e3 * solid for solid in layout_of(validate(study(name)).settings).solids()]


@pytest.mark.parametrize("name", ["dome", "cone", "ring"])
def test_the_straight_baseline_as_outlines_gives_its_own_response(name, tmp_path):
    first, second = (
        Model(**sections).sweep(frequencies=BAND).pressure.values
        for sections in (study(name, 0.9), drawn(tmp_path, straight(name), name, size_mm=0.9))
    )
    assert abs(20 * np.log10(abs(first / second))).max() < 0.05


@pytest.mark.parametrize("misfit", [0, 0.05, -0.05])
def test_the_drawing_sets_the_slits_even_if_it_misses_the_face_a_little(misfit, tmp_path):
    outlines = [[[r, z + misfit * (z < 1)] for r, z in solid] for solid in (CENTRE, RING, BODY)]
    settings = validate(drawn(tmp_path, outlines)).settings
    np.testing.assert_allclose(1e3 * layout_of(settings).edges, [[6, 7], [15, 16]], atol=0.03)
    assert settings.geometry.slits == 2
    assert settings.geometry.compression_ratio == pytest.approx(400 / (13 + 31), rel=0.02)


def test_a_plug_moves_with_the_profile_that_it_was_drawn_on_and_gives_its_length(tmp_path):
    raised = [np.add(solid, [0, 5]) for solid in (CENTRE, RING, BODY)]
    sections = drawn(tmp_path, raised, {"profile_mm": [[0, 5], [20, 5]]})
    del sections["geometry"]["plug_length_mm"]
    assert validate(sections).settings.geometry.plug_length_mm == 28


def test_a_drawing_without_an_outer_body_gets_a_cone_from_the_rim_to_the_exit(tmp_path):
    layout = layout_of(validate(drawn(tmp_path, [CENTRE, RING])).settings)
    np.testing.assert_allclose(1e3 * layout.edges, [[6, 7], [15, 20]], atol=1e-3)
    inside, outside = layout.baseline(1e-3 * np.array([[16.2, 0, 14.2], [16.5, 0, 14.2]]))
    assert inside < 0 < outside


def test_limits_leave_the_drawing_as_it_is(tmp_path):
    wedge = mesh_wedge(layout_of(validate(drawn(tmp_path, [CENTRE, RING, BODY])).settings), 0.8e-3)
    phi = baseline_level_set(wedge, Limits(2e-3, 2e-3))
    assert ((phi < 0) == (wedge.baseline < 0))[wedge.design_nodes].all()


@pytest.mark.parametrize(
    ("outlines", "message"),
    [
        ([[[0, 0.4], [30, 0.4], [30, 28], [0, 28]]], "close it at"),
        (
            [[[0, 0.4], [6, 0.4], [6.5, 9], [7, 0.4], [30, 0.4], [30, 28], [0, 28]]],
            "close it at r = 6.5 mm",
        ),
        ([CENTRE, np.add(RING, [0, 1]), BODY], "one stops at r = .* mm, z = 1.4 mm"),
        ([CENTRE, np.add(RING, [0, -0.3]), BODY], "enters it at r = .* mm, z = 0.1 mm"),
        ([[[0, 0.4], [6, 0.4], [0, 35]], RING, BODY], "goes on to r = 0 mm, z = 35 mm"),
    ],
)
def test_an_impossible_plug_is_refused_with_the_place(outlines, message, tmp_path):
    with pytest.raises(StudyError, match=message):
        validate(drawn(tmp_path, outlines))


def test_a_blind_slit_beside_an_open_one_is_pointed_out(tmp_path):
    joined = [[0, 0.4], [6, 0.4], [6.5, 9], [7, 0.4], [15, 0.4], [2, 28], [0, 28]]
    assert any(
        "blind, at r = 6.5" in text for text in validate(drawn(tmp_path, [joined, BODY])).warnings
    )
