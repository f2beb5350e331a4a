"""The tolerance variations against geometries that are really rebuilt."""

import numpy as np
import pytest

from benchmarks.verification.outline import outline
from benchmarks.verification.plugs import BAND, flared_design, rough_design, wedge
from benchmarks.verification.variations import (
    body_fitted_change,
    offset_error,
    remeshed_change,
    varied_change,
)
from ppipe.geometry.deviations import MovedWalls, with_deeper_chamber, with_thicker_walls
from ppipe.geometry.wall_density import wall_density
from ppipe.geometry.wedge import Face, signed_volumes

FREQUENCIES = BAND[::17]
WALLS = [5e-5, -5e-5]


def rings(size=0.7):
    return wedge(size, layout="annular", slits=3)


@pytest.mark.parametrize("wall", WALLS)
def test_thicker_and_thinner_fins_act_like_a_plug_meshed_that_way(wall):
    mesh = wedge(1.2)
    expected = remeshed_change(mesh, FREQUENCIES, wall)
    assert abs(expected).max() > 0.3
    np.testing.assert_allclose(varied_change(mesh, FREQUENCIES, wall), expected, atol=0.02)


@pytest.mark.parametrize("size", [5e-5, -5e-5])
@pytest.mark.parametrize("part", ["wall", "chamber"])
def test_other_rings_and_another_chamber_act_as_in_the_body_fitted_model(part, size):
    mesh, change = rings(1.5), {part: size}
    expected = body_fitted_change(mesh.layout, FREQUENCIES, **change)
    assert abs(expected).max() > 0.3
    np.testing.assert_allclose(varied_change(mesh, FREQUENCIES, **change), expected, atol=0.05)


@pytest.mark.parametrize("wall", [1e-4, -1e-4])
@pytest.mark.parametrize("steepness", [0.05, 1, 20])
def test_walls_move_by_a_true_distance_where_the_level_set_is_steep_or_flat(wall, steepness):
    mesh = rings()
    scale = steepness ** np.sin(300 * mesh.points[:, 2])
    assert offset_error(mesh, scale * flared_design(mesh), wall) < 0.1  # 5 µm, on average


def test_thinner_walls_open_a_flared_entrance_by_more_than_their_own_offset():
    mesh, wall = rings(), -1e-4
    phi = flared_design(mesh)
    edges = mesh.held_nodes & (mesh.baseline == 0)
    moved = with_thicker_walls(mesh, phi, wall)[0].points[edges]
    assert np.linalg.norm(moved - mesh.points[edges], axis=1).max() > 1.3 * abs(wall) / 2
    corners = np.vstack([ring.coords for ring in outline(mesh, phi, wall).air.boundary.geoms])
    nearest = np.linalg.norm(moved[moved[:, 1] == 0][:, None, [0, 2]] - corners, axis=2).min(axis=1)
    assert nearest.max() < 0.1 * abs(wall) / 2


@pytest.mark.parametrize("wall", WALLS)
@pytest.mark.parametrize("layout", ["radial", "annular"])
def test_the_jacobian_of_the_moved_level_set_is_exact(layout, wall):
    mesh = wedge(1.2) if layout == "radial" else rings()
    phi, direction = rough_design(mesh, 0), rough_design(mesh, 1) - mesh.baseline
    moved = MovedWalls(mesh, wall, phi)
    ahead, behind = (moved.level_set(phi + step * direction)[0] for step in (1e-6, -1e-6))
    exact = moved.level_set(phi)[1] @ direction
    assert abs(exact - direction).max() > 1e-3 * abs(direction).max()
    np.testing.assert_allclose((ahead - behind) / 2e-6, exact, atol=1e-7 * abs(direction).max())


@pytest.mark.parametrize("wall", [3e-4, -3e-4])
def test_a_body_of_revolution_stays_one_and_no_cell_folds(wall):
    mesh = rings()
    moved, phi = with_thicker_walls(mesh, flared_design(mesh), wall)
    np.testing.assert_array_equal(phi, mesh.tied(phi))
    section = np.stack([np.hypot(*moved.points[:, :2].T), moved.points[:, 2]], axis=1)
    np.testing.assert_allclose(section, mesh.tied(section), atol=1e-12)
    assert (signed_volumes(moved.points, moved.tetrahedra) > 0).all()


def test_no_tolerance_changes_nothing():
    mesh = rings()
    moved, phi = with_thicker_walls(mesh, mesh.baseline, 0.0)
    np.testing.assert_array_equal(moved.points, mesh.points)
    np.testing.assert_array_equal(phi, mesh.baseline)


def test_a_deeper_chamber_moves_the_whole_diaphragm_and_leaves_the_plug():
    mesh = rings()
    shift = with_deeper_chamber(mesh, 1e-4).points - mesh.points
    diaphragm = shift[np.unique(mesh.faces[mesh.face_kind == Face.DIAPHRAGM])]
    np.testing.assert_allclose(diaphragm - [0, 0, -1e-4], 0, atol=1e-12)
    np.testing.assert_allclose(shift[mesh.design_nodes], 0, atol=1e-12)


@pytest.mark.parametrize("values", [(2, -1, 0.5, 1), (-1, 2, -0.5, 1), (-1, -2, 1, -0.5)], ids=str)
def test_the_wall_density_is_the_rate_at_which_a_cell_loses_air(values):
    def air_share(phi):  # a divided difference of the truncated cube
        return sum(max(-a, 0) ** 3 / np.prod(phi[phi != a] - a) for a in phi)

    phi = np.array(values, float)
    rates = [(air_share(phi - step) - air_share(phi + step)) / 2e-6 for step in 1e-6 * np.eye(4)]
    np.testing.assert_allclose(wall_density(phi[None])[0][0], rates, rtol=1e-6)
