"""The Poisson map from design variables to the level set, and its adjoint."""

import numpy as np
import pytest

from benchmarks.verification.plugs import wedge
from ppipe.config.settings import Settings
from ppipe.geometry.labels import Region
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.level_set import makeable_level_set
from ppipe.solid.inspection import wall_and_gap
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of

PRINTABLE = Limits(min_wall=0.5e-3, min_gap=0.5e-3, taper=3e-3)


LIMITED = {
    "manufacturing": {"min_wall_mm": 0.5, "min_gap_mm": 0.5, "taper_mm": 3},
    "optimizer": {"shape": "level_set", "max_evaluations": 8},
    "frequencies": {"optimization": 5},
}


def task(mesh, **sections):
    return task_of(Settings(**sections), mesh, design_named("tracking"), StudyInputs())


def dense_poisson(mesh):
    """Linear elements' stiffness and mass on the design region, from their textbook formulas."""
    stiffness, mass = np.zeros((2, len(mesh.points), len(mesh.points)))
    for cell in mesh.tetrahedra[mesh.region == Region.DESIGN]:
        corners = np.column_stack([np.ones(4), mesh.points[cell]])
        volume, gradients = abs(np.linalg.det(corners)) / 6, np.linalg.inv(corners)[1:]
        stiffness[np.ix_(cell, cell)] += volume * gradients.T @ gradients
        mass[np.ix_(cell, cell)] += volume * (1 + np.eye(4)) / 20
    return stiffness, mass


def test_zero_gives_the_baseline():
    mesh = wedge(2.0)
    shape = task(mesh).problem.shape
    phi = shape.design(np.zeros(shape.count)).phi
    np.testing.assert_array_equal(phi, makeable_level_set(mesh, mesh.baseline))


def test_rings_start_with_blunt_ends_a_taper_before_the_exit():
    mesh = wedge(0.8, layout="annular")
    shape = task(mesh, manufacturing={"taper_mm": 5}).problem.shape
    phi, (x, _, z) = shape.design(np.zeros(shape.count)).phi, mesh.points.T
    driver, nodes = mesh.layout.driver, mesh.design_nodes
    between = nodes & (x > driver.nose_radius + 2e-3) & (x < driver.exit_radius - 1e-3)
    assert z[between & (phi > 0)].max() == pytest.approx(driver.plug_length - 5e-3, abs=8e-4)
    low = nodes & (z < driver.plug_length - 6e-3)
    np.testing.assert_array_equal(phi[low] < 0, mesh.baseline[low] < 0)


def test_the_change_solves_poissons_equation_for_the_source_that_the_variables_stand_for():
    mesh = wedge(2.0)
    shape, free = task(mesh).problem.shape, mesh.design_nodes & ~mesh.held_nodes
    stiffness, mass = dense_poisson(mesh)
    source, volumes = np.sin(300 * mesh.points[free] @ (1, 0, 2)), mass.sum(axis=1)[free]
    expected = np.zeros(len(free))
    expected[free] = np.linalg.solve(stiffness[free][:, free], mass[free][:, free] @ source)

    change = shape.poisson.change(source * np.sqrt(volumes / shape.poisson.source_norm))

    np.testing.assert_allclose(change, expected, atol=1e-9 * abs(expected).max())


@pytest.fixture(params=[{"slits": 12}, {"layout": "annular"}], ids=["radial", "annular"])
def limited(request):
    """A mesh, its map with limits, and variables large enough to press against them."""
    mesh = wedge(1.5, **request.param)
    shape = task(mesh, **LIMITED).problem.shape
    return mesh, shape, 3 * np.random.default_rng(0).standard_normal(shape.count)


def test_the_adjoint_matches_differences_also_against_the_bounds(limited):
    mesh, shape, variables = limited
    random = np.random.default_rng(1)
    weights, step = (
        random.normal(size=(len(mesh.points), 3)),
        random.normal(0, 1e-6, len(variables)),
    )
    change = (shape.design(variables + step).phi - shape.design(variables - step).phi) / 2
    np.testing.assert_allclose(
        step @ shape.design(variables).pull_back(weights),
        change @ weights,
        1e-6,
    )


@pytest.mark.parametrize("push", [-5, 5], ids=["toward air", "toward solid"])
def test_no_design_crosses_the_layouts_bounds_or_moves_the_entrance(limited, push):
    mesh, shape, variables = limited
    lower, upper = mesh.layout.bounds(mesh.points, PRINTABLE, mesh.size)
    free = mesh.design_nodes & ~mesh.held_nodes & (lower + 0.1 * mesh.size < upper)
    phi = shape.design(variables + push).phi
    room = np.minimum(phi - lower, upper - phi)[free]
    assert room.min() == pytest.approx(0, abs=1e-12)
    entrance = makeable_level_set(mesh, mesh.baseline)[mesh.held_nodes]
    np.testing.assert_allclose(
        phi[mesh.held_nodes], entrance, rtol=0, atol=1e-12
    )  # zeros are nudged


def test_an_annular_design_is_a_body_of_revolution():
    mesh = wedge(2.0, layout="annular")
    shape = task(mesh).problem.shape
    phi = shape.design(np.random.default_rng(0).standard_normal(shape.count)).phi
    cells = mesh.tetrahedra[mesh.region == Region.DESIGN]
    spans = mesh.points[cells[:, 1:]] - mesh.points[cells[:, :1]]
    gradients = np.linalg.solve(spans, (phi[cells[:, 1:]] - phi[cells[:, :1]])[..., None])[..., 0]
    around = (-np.sin(mesh.layout.wedge_angle / 2), np.cos(mesh.layout.wedge_angle / 2), 0)
    assert abs(gradients @ around).max() < 1e-9 * abs(gradients).max()


def test_a_level_set_with_limits_keeps_them_by_the_exports_ruler():
    mesh = wedge(1.5, slits=12)
    limited = task(mesh, **LIMITED)
    run, shape = limited.run(Settings(**LIMITED)).run, limited.problem.shape
    start, end = (wall_and_gap(mesh, shape.design(v).phi, 3e-3) for v in (0 * run.best, run.best))
    assert (np.array(end) >= np.minimum(start, 0.5)).all()
    assert run.last_accepted.objective < run.trials[0].objective
