"""Wall and gap measurements on solids whose values are known by construction."""

import numpy as np
import pytest
from manifold3d import CrossSection, Manifold

from ppipe.solid.thickness import EDGE_MARGIN, Sector, narrowest_gap, thinnest_wall


def box(x, y, z, at=(0, 0, 0)):
    return Manifold.cube((x, y, z), center=True).translate(at)


def prism(outline, length=3.0):
    """The outline in (x, z), drawn out along y."""
    return CrossSection.even_odd(np.array(outline, float)).extrude(length).rotate((90, 0, 0))


@pytest.mark.parametrize("thickness", [0.03, 0.2, 0.5, 1.7])
def test_a_tilted_plate_is_as_thin_as_it_was_made(thickness):
    plate = box(4, 4, thickness).rotate((20, 35, 10))
    assert thinnest_wall(plate).width == pytest.approx(thickness, abs=1e-3)


@pytest.mark.parametrize("width", [0.05, 0.5, 1.2])
def test_a_slot_is_as_narrow_as_it_was_cut(width):
    slotted = (box(4, 3, 3) - box(width, 2, 5)).rotate((15, 25, 0))
    assert narrowest_gap(slotted).width == pytest.approx(width, abs=1e-3)


def test_an_eccentric_tube_is_thinnest_where_its_bore_comes_closest():
    tube = Manifold.cylinder(2, 3, 3, 200) - Manifold.cylinder(2, 2, 2, 200).translate((0, 0.6, 0))
    wall = thinnest_wall(tube)
    assert wall.width == pytest.approx(0.4, abs=2e-3)
    assert wall.position[:2] == pytest.approx((0, 2.8), abs=0.2)


def test_a_pin_counts_as_a_thin_wall():
    pinned = box(2, 2, 2) + Manifold.cylinder(3, 0.15, 0.15, 48)
    assert thinnest_wall(pinned).width == pytest.approx(0.3, abs=0.012)


def test_corners_and_chamfers_are_not_thin_walls():
    chamfered = prism([(0, 0), (5, 0), (3.8, 0.9), (0.3, 0.9), (0, 0.6)])  # one edge of 37°
    assert thinnest_wall(chamfered).width == pytest.approx(0.9, abs=1e-3)


def test_a_scratch_is_not_a_gap():
    scratch = prism([(1, 1.4), (1.01, 1.6), (0.99, 1.6)], 6).translate((0, 3, 0))
    assert narrowest_gap(box(4, 3, 3) - box(0.6, 2, 5) - scratch).width == pytest.approx(0.6, 1e-3)


def test_a_neck_between_two_sharp_lips_is_a_gap():
    lip = prism([(0.15, 0), (2, -1.5), (2, 1.5)])
    assert narrowest_gap(lip + lip.mirror((1, 0, 0))).width == pytest.approx(0.3, abs=2e-3)


def test_a_blade_reads_its_thickness_inside_the_edge_to_within_the_sample_spacing():
    blade = prism([(-0.5, 0), (0.5, 0), (0, 5)])
    assert 0 <= thinnest_wall(blade).width - 0.2 * EDGE_MARGIN < 0.07


def test_a_blade_is_exempt_where_it_may_taper():
    blade = prism([(-0.5, 0), (0.5, 0), (0, 5)])
    assert thinnest_wall(blade, below=3.0).width == pytest.approx(0.4, abs=5e-3)


def test_only_the_given_sector_is_searched():
    plates = box(2, 0.5, 2, at=(3, 1, 0)) + box(2, 0.2, 2, at=(-3, 1, 0))
    assert thinnest_wall(plates, Sector(np.pi / 2)).width == pytest.approx(0.5, abs=1e-3)
    assert thinnest_wall(plates).width == pytest.approx(0.2, abs=1e-3)


def test_a_convex_solid_has_no_gap():
    assert np.isnan(narrowest_gap(box(1, 1, 1)).width)
