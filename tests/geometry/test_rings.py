"""Spline rings, measured by shapely on the curves themselves."""

import numpy as np
import pytest
import shapely
from diaphragms import DIAPHRAGMS
from spline_rings import settings_and_rings, strayed

from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.rings.outlines import layout_of_section, solids_of
from ppipe.study.geometry import layout_of
from ppipe.study.plug_shapes.ring_limits import section_of

DENSE = np.linspace(0, 1, 600)


def crossings(wall):
    """The most times that a line along the axis meets a wall, by the turns of its radius."""
    steps = np.diff(wall[:, 0])
    return np.sign(steps[abs(steps) > 1e-12])


def has_hollow(section):
    """Away from the air and then toward it again."""
    turns = (
        np.diff(side * crossings(wall))
        for side, wall in zip(section.airward, section.at(DENSE)[0], strict=True)
    )
    return any((turn > 0).any() for turn in turns)


@pytest.mark.parametrize("diaphragm", DIAPHRAGMS)
def test_a_design_within_the_margins_keeps_wall_gap_and_open_area_without_an_undercut(diaphragm):
    settings, rings = settings_and_rings(diaphragm)
    layout, made = layout_of(settings), settings.manufacturing
    for seed in range(3):
        section = rings.section(strayed(rings, seed))
        walls = shapely.linestrings(1e3 * section.at(DENSE)[0])
        apart = shapely.distance(walls[:-1], walls[1:])
        assert apart[::2].min() >= made.min_gap_mm
        assert apart[1::2].min(initial=np.inf) >= made.min_wall_mm
        assert 2 * walls[0].bounds[0] >= made.min_wall_mm
        assert not has_hollow(section)
        own = layout_of_section(section)
        areas = [layout.driver.face.relative_areas(each.edges).sum() for each in (own, layout)]
        assert areas[0] == pytest.approx(areas[1], rel=1e-3)
        assert own.outline()[:, 0].max() <= layout.outline()[:, 0].max() + 1e-9


def test_undercuts_appear_once_they_are_allowed():
    _, rings = settings_and_rings(manufacturing={"undercuts": True})
    assert any(has_hollow(rings.section(strayed(rings, seed, 0.7))) for seed in range(4))


@pytest.mark.parametrize("diaphragm", ["dome", "cone", "ring"])
def test_the_margins_slopes_are_their_differences(diaphragm):
    _, rings = settings_and_rings(diaphragm)
    start, way = 0.02 * np.random.default_rng(0).standard_normal((2, rings.count))
    ahead, behind = (rings.margins(start + step * way) for step in (1e-5, -1e-5))
    np.testing.assert_allclose(rings.margin_slopes(start) @ way, (ahead - behind) / 2e-5, atol=1e-6)


@pytest.mark.parametrize("thickness", [1e-4, -1e-4])
def test_a_thicker_body_has_each_side_moved_square_to_itself(thickness):
    _, rings = settings_and_rings()
    section = rings.section(strayed(rings))
    (_, moved), walls = section.thickened(DENSE, thickness), section.at(DENSE)[0]
    for side, old, new in zip(section.airward, walls, moved[0], strict=True):
        apart = shapely.distance(shapely.points(new[10:-10]), shapely.LineString(old))
        np.testing.assert_allclose(apart, abs(thickness) / 2, rtol=0.01)
        assert side * (new - old)[300, 0] * thickness > 0
    ends = (moved[0] - walls)[:, -1]
    np.testing.assert_allclose([*ends[:-1, 1], -ends[-1, 0]], thickness / 2)
    assert abs(section.chamber.driver.face.height(moved[0, :, 0])).max() < 1e-12


def test_a_users_own_radii_stay_and_their_widths_move():
    _, rings = settings_and_rings(geometry={"slit_radii_mm": [8, 17]})
    section = rings.section(strayed(rings))
    lips, start = section.lips.reshape(-1, 2), rings.variables.base.lips.reshape(-1, 2)
    middles = section.chamber.face(lips.mean(axis=1)[None])[0, :, 0]
    np.testing.assert_allclose(middles, [8e-3, 17e-3], rtol=1e-9)
    assert not np.allclose(np.diff(lips), np.diff(start), rtol=0.01)


def test_the_splines_are_found_again_from_their_level_set():
    _, rings = settings_and_rings()
    section = rings.section(strayed(rings, spread=0.2))
    wedge = mesh_wedge(layout_of_section(section), 1.5e-3)
    again = section_of(wedge.layout, rings.limits, solids_of(wedge, wedge.baseline))
    walls = shapely.linestrings(section.at(DENSE)[0])
    points = shapely.points(again.at(DENSE[::20])[0, :-1])  # the housing's goes on to the exit
    assert shapely.distance(points, walls[:-1, None]).max() < 1e-4
