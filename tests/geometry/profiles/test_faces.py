"""The plug's face follows any diaphragm at the chamber's depth."""

import numpy as np
import pytest
import shapely

from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Limits, Slits
from ppipe.geometry.level_set import baseline_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.profiles.cap import Cap
from ppipe.geometry.profiles.points import profile_through
from ppipe.geometry.profiles.polyline import Polyline

DEPTH = 0.4e-3


def zigzag(seed):
    """With corners of up to 140°, and grooves that are narrower than the chamber."""
    random = np.random.default_rng(seed)
    steps = np.exp(random.uniform(-9, -5.5, 12) + 1j * random.uniform(-1.2, 1.2, 12))
    chain = np.cumsum([seed % 2 * 5e-3, 2e-3 * np.exp(1j * random.uniform(-1, 1)), *steps, 2e-3])
    return profile_through(np.stack([chain.real, chain.imag], -1))


@pytest.mark.parametrize("seed", range(20))
def test_the_face_keeps_its_distance_round_corners_and_past_grooves(seed):
    profile = zigzag(seed)
    face, arcs = profile.face(DEPTH, 1.0), np.linspace(0, profile.length, 400)
    gaps = shapely.distance(shapely.LineString(profile.points()), shapely.points(face.at(arcs)))
    np.testing.assert_allclose(gaps, DEPTH, rtol=0.013)
    np.testing.assert_allclose(face.arc_of(face.at(arcs)), arcs, atol=1e-9)
    assert shapely.Polygon(face.chamber()).is_valid
    assert (face.points()[0, 0] == 0) == profile.on_axis
    assert (face.height(profile.at(arcs)) < -0.98 * DEPTH).all()
    assert (face.height(face.at(arcs) + np.array([0, 1e-4])) > 0).all()


def test_the_chamber_of_a_faceted_cap_has_the_volume_of_a_spherical_shell():
    cap = Cap(np.pi / 4, 24.4e-3)
    faceted = Polyline(tuple(map(tuple, cap.points()))).face(DEPTH, 1.0)
    shell = 2 * np.pi / 3 * (1 - np.sqrt(0.5)) * (cap.radius**3 - (cap.radius - DEPTH) ** 3)
    assert cap.face(DEPTH, 1.0).chamber_volume == pytest.approx(shell)
    assert faceted.chamber_volume == pytest.approx(shell, rel=1e-3)


def test_only_a_fine_chain_on_a_sphere_is_taken_for_the_sphere():
    cap = Cap(np.pi / 4, 24.4e-3)
    found = profile_through(cap.points()[::-1] + np.array([0, 0.1]))
    assert (found.half_angle, found.arc) == pytest.approx((cap.half_angle, cap.arc))
    assert len(profile_through(cap.points()[::8]).corners) == 7


LONG_PLUG = Driver(Cap(np.pi / 3, 23e-3), 0.5e-3, 45e-3, 3e-3, 13e-3, 5e-3, 12)


@pytest.mark.parametrize("radius", [0, 5e-3, 12e-3])
def test_progress_rises_all_the_way_along_a_plug_that_passes_the_domes_centre(radius):
    heights = np.linspace(5e-3, 45e-3, 200)
    points = np.stack([np.full(200, radius), np.zeros(200), heights], -1)
    face = shapely.LineString(LONG_PLUG.face.points())
    expected = shapely.distance(face, shapely.points(points[:, ::2]))
    np.testing.assert_allclose(LONG_PLUG.height_over_face(points), expected, atol=2e-6)
    assert (np.diff(LONG_PLUG.progress(points)) > 0).all()


def test_a_long_plug_behind_a_deep_dome_has_no_second_plate():
    wedge = mesh_wedge(Annular(LONG_PLUG, Slits(3)), 1.5e-3)
    phi = baseline_level_set(wedge, Limits(min_wall=0.5e-3))
    far_air = wedge.design_nodes & (wedge.points[:, 2] > 30e-3) & (wedge.baseline < -0.3e-3)
    assert far_air.any() and (phi[far_air] < 0).all()
