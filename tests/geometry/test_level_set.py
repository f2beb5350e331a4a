"""Awkward level sets give a right answer or a clear message."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.verification.axisymmetric import body_fitted_response
from benchmarks.verification.plugs import (
    BAND,
    largest_db,
    largest_relative,
    membrane,
    solver,
    wedge,
)
from benchmarks.verification.sections import split_along_wall
from ppipe.errors import ShapeError
from ppipe.geometry.labels import Face, Region
from ppipe.geometry.level_set import bounded, makeable_level_set, usable_level_set


def pressure(mesh, phi, **settings):
    solution = solver(mesh, solver={"tolerance": 1e-6} | settings).solve(phi, BAND[::17])
    assert solution.cavity.solved_directly == (settings.get("method") == "direct")
    return solution.readings.pressure


def deepest_inner_node(mesh, level_set):
    """The node off the region's boundary whose neighbours all lie deepest where φ > 0."""
    cells = mesh.tetrahedra[mesh.region == Region.DESIGN]
    depth = np.full(len(mesh.points), np.inf)
    np.minimum.at(depth, cells, level_set[cells].min(axis=1, keepdims=True))
    depth[~mesh.design_nodes | mesh.nodes_of(mesh.region != Region.DESIGN)] = -np.inf
    depth[mesh.faces[mesh.face_kind != Face.SYMMETRY]] = -np.inf
    assert depth.max() > 0
    return depth.argmax()


@pytest.mark.parametrize("corners", [1, 2, 3, 4], ids=["nodes", "edges", "faces", "cells"])
def test_zeros_answer_as_the_limit_from_the_solid_side(corners):
    mesh = wedge(2.0)
    cells = mesh.tetrahedra[mesh.region == Region.DESIGN]
    cut = cells[np.ptp(np.sign(mesh.baseline[cells]), axis=1) == 2]
    zero = mesh.baseline.copy()
    zero[cut[::9, :corners]] = 0.0
    near = np.where(zero == 0, 1e-10, zero)
    assert largest_relative(pressure(mesh, zero), pressure(mesh, near)) < 1e-4
    assert largest_db(pressure(mesh, zero), pressure(mesh, mesh.baseline)) > 0.01


def test_zero_everywhere_leaves_the_bare_slit():
    mesh = wedge(2.0)
    solid = np.ones(len(mesh.points))
    assert largest_relative(pressure(mesh, 0 * solid), pressure(mesh, solid)) < 1e-9


def test_a_wall_on_the_slits_side_is_the_same_from_either_side():
    """As exposed faces of fixed cells, or as the slivers of cut cells a hair beyond them."""
    mesh = wedge(2.0)
    on_side = mesh.nodes_of(mesh.region == Region.SLIT) & ~mesh.held_nodes
    inside = on_side & (mesh.points[:, 2] < 16.9e-3)
    exposed, slivers = (pressure(mesh, np.where(inside, s, 1e-3)) for s in (1e-12, -1e-12))
    assert largest_db(slivers, exposed) < 0.02
    assert largest_db(pressure(mesh, np.ones(len(inside)), ghost_penalty=0), exposed) < 1e-6


def test_a_sealed_pocket_of_air_is_filled_and_changes_nothing():
    mesh = wedge(2.0)
    phi, node = mesh.baseline.copy(), deepest_inner_node(mesh, mesh.baseline)
    phi[node] = -1e-3
    assert usable_level_set(mesh, phi)[node] > 0
    assert largest_relative(pressure(mesh, phi), pressure(mesh, mesh.baseline)) < 1e-9


def test_floating_solid_can_be_solved_but_is_removed_from_a_design():
    mesh = wedge(2.0)
    short_fin = mesh.baseline - 4e-3 * mesh.layout.driver.progress(mesh.points)
    phi, node = short_fin.copy(), deepest_inner_node(mesh, -short_fin)
    phi[node] = 1e-3
    plain = pressure(mesh, short_fin)
    assert 1e-4 < largest_db(pressure(mesh, phi), plain) < 1
    assert makeable_level_set(mesh, phi)[node] < 0
    assert largest_relative(pressure(mesh, makeable_level_set(mesh, phi)), plain) < 1e-9


def test_a_plug_closed_by_the_thinnest_of_walls_is_refused():
    mesh = wedge(2.0, layout="annular")
    with pytest.raises(ShapeError, match=r"closed.*open a channel"):
        pressure(mesh, membrane(mesh, np.inf))


def test_no_sound_leaks_through_a_wall_thinner_than_a_cell():
    mesh = wedge(1.5, layout="annular")
    phi = usable_level_set(mesh, membrane(mesh, 8e-3))
    helmholtz, band = solver(mesh), BAND[:35:8]
    section, driver = split_along_wall(mesh, phi), mesh.layout.driver
    expected = body_fitted_response(section, driver, helmholtz.air, band).pressure
    sealed = helmholtz.solve(phi, band).readings.pressure
    helmholtz = helmholtz.with_method(replace(helmholtz.method, seal_thin_walls=False))
    assert largest_db(sealed, expected) < 0.2
    assert largest_db(helmholtz.solve(phi, band).readings.pressure, expected) > 2


@pytest.mark.parametrize("spoil", [lambda phi: phi[:-1], lambda phi: phi + np.nan])
def test_a_level_set_of_another_mesh_or_with_nan_is_refused(spoil):
    with pytest.raises(ShapeError, match="finite value at each"):
        pressure(wedge(2.0), spoil(wedge(2.0).baseline))


@pytest.mark.parametrize("seed", range(4))
def test_pure_noise_still_solves_and_reaches_the_same_answer_as_direct_solves(seed):
    mesh = wedge(2.0)
    random = np.random.default_rng(seed)
    phi = random.choice([-1, 0, 1], len(mesh.points)) * 10 ** random.uniform(
        -12, 0, len(mesh.points)
    )
    assert largest_relative(pressure(mesh, phi), pressure(mesh, phi, method="direct")) < 1e-6


def test_bounds_hold_everywhere_but_on_the_plug_face_and_have_the_slope_given():
    mesh = wedge(2.0)
    free, ones = ~mesh.held_nodes, np.ones(len(mesh.points))
    phi, bounds = np.linspace(-1e-3, 1e-3, len(ones)), (-3e-4 * ones, 5e-4 * ones)
    kept, slope = bounded(mesh, phi, bounds)
    assert (kept[free].min(), kept[free].max()) == (-3e-4, 5e-4)
    untouched = ~free | (abs(phi - 1e-4) < 2e-4)
    np.testing.assert_array_equal(kept[untouched], phi[untouched])
    ahead, behind = (bounded(mesh, phi + step, bounds)[0] for step in (1e-10, -1e-10))
    np.testing.assert_allclose(slope, (ahead - behind) / 2e-10, atol=1e-6)
