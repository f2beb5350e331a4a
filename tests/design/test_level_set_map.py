"""The Poisson map from design variables to the level set, and its adjoint."""

import numpy as np
import pytest

from benchmarks.verification.plugs import wedge
from ppipe.design.level_set_map import LevelSetMap
from ppipe.geometry.labels import Region
from ppipe.geometry.layouts.base import Limits

PRINTABLE = Limits(min_wall=0.5e-3, min_gap=0.5e-3, taper=3e-3)


def dense_poisson(mesh):
    """Linear elements' stiffness and mass on the design region, from their textbook formulas."""
    stiffness, mass = np.zeros((2, len(mesh.points), len(mesh.points)))
    for cell in mesh.tetrahedra[mesh.region == Region.DESIGN]:
        corners = np.column_stack([np.ones(4), mesh.points[cell]])
        volume, gradients = abs(np.linalg.det(corners)) / 6, np.linalg.inv(corners)[1:]
        stiffness[np.ix_(cell, cell)] += volume * gradients.T @ gradients
        mass[np.ix_(cell, cell)] += volume * (1 + np.eye(4)) / 20
    return stiffness, mass


def test_zero_gives_the_baseline_exactly():
    mesh = wedge(2.0)
    level_sets = LevelSetMap(mesh, Limits())
    np.testing.assert_array_equal(level_sets.shape(np.zeros(level_sets.count)).phi, mesh.baseline)


def test_the_change_solves_poissons_equation_for_the_source_that_the_variables_stand_for():
    mesh = wedge(2.0)
    level_sets, free = LevelSetMap(mesh, Limits()), mesh.design_nodes & ~mesh.held_nodes
    stiffness, mass = dense_poisson(mesh)
    source, volumes = np.sin(300 * mesh.points[free] @ (1, 0, 2)), mass.sum(axis=1)[free]
    expected = np.zeros(len(free))
    expected[free] = np.linalg.solve(stiffness[free][:, free], mass[free][:, free] @ source)

    change = (
        level_sets.shape(source * np.sqrt(volumes / level_sets.source_norm)).phi - mesh.baseline
    )

    np.testing.assert_allclose(change, expected, atol=1e-9 * abs(expected).max())


@pytest.fixture(params=[{"slits": 12}, {"layout": "annular"}], ids=["radial", "annular"])
def limited(request):
    """A mesh, its map with limits, and variables large enough to press against them."""
    mesh = wedge(1.5, **request.param)
    level_sets = LevelSetMap(mesh, PRINTABLE)
    return mesh, level_sets, 3 * np.random.default_rng(0).standard_normal(level_sets.count)


def test_the_adjoint_matches_differences_also_against_the_bounds(limited):
    mesh, level_sets, variables = limited
    random = np.random.default_rng(1)
    weights, step = (
        random.normal(size=(len(mesh.points), 3)),
        random.normal(0, 1e-6, len(variables)),
    )
    change = (level_sets.shape(variables + step).phi - level_sets.shape(variables - step).phi) / 2
    np.testing.assert_allclose(
        step @ level_sets.pull_back(level_sets.shape(variables).slope[:, None] * weights),
        change @ weights,
        1e-6,
    )


@pytest.mark.parametrize("push", [-5, 5], ids=["toward air", "toward solid"])
def test_no_design_crosses_the_layouts_bounds_or_moves_the_entrance(limited, push):
    mesh, level_sets, variables = limited
    lower, upper = mesh.layout.bounds(mesh.points, PRINTABLE, mesh.size)
    free = mesh.design_nodes & ~mesh.held_nodes & (lower + 0.1 * mesh.size < upper)
    phi = level_sets.shape(variables + push).phi
    room = np.minimum(phi - lower, upper - phi)[free]
    assert room.min() == pytest.approx(0, abs=1e-12)
    np.testing.assert_array_equal(phi[mesh.held_nodes], mesh.baseline[mesh.held_nodes])


def test_an_annular_design_is_a_body_of_revolution():
    mesh = wedge(2.0, layout="annular")
    level_sets = LevelSetMap(mesh, Limits())
    phi = level_sets.shape(np.random.default_rng(0).standard_normal(level_sets.count)).phi
    cells = mesh.tetrahedra[mesh.region == Region.DESIGN]
    spans = mesh.points[cells[:, 1:]] - mesh.points[cells[:, :1]]
    gradients = np.linalg.solve(spans, (phi[cells[:, 1:]] - phi[cells[:, :1]])[..., None])[..., 0]
    around = (-np.sin(mesh.layout.wedge_angle / 2), np.cos(mesh.layout.wedge_angle / 2), 0)
    assert abs(gradients @ around).max() < 1e-9 * abs(gradients).max()
