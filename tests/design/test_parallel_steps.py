"""What the nodes see of the wall, and the steps that follow from it."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.verification.derivatives import problem
from benchmarks.verification.plugs import wedge
from ppipe.design.nearest_wall import nearest_wall
from ppipe.geometry.driver import axis_distance

MESH = {"layout": "annular"}


@pytest.mark.parametrize("side", [1, -1], ids=["solid", "air"])
def test_inside_a_thin_tube_the_nodes_see_its_width_and_take_a_fields_value_at_its_walls(side):
    mesh = wedge(0.7, **MESH)
    radius, height = axis_distance(mesh.points), mesh.points[:, 2]
    phi = side * (0.5e-3 - abs(radius - 8e-3))
    seen, middle = nearest_wall(mesh, phi), mesh.design_nodes & (abs(height - 10e-3) < 3e-3)
    inside, outside = middle & (side * phi > 0), middle & (abs(radius - 11e-3) < 1e-3)
    assert np.median(seen.width[inside]) == pytest.approx(1e-3, rel=0.15)
    assert np.isinf(seen.width[outside]).all()
    assert seen.distance[outside] == pytest.approx(abs(phi[outside]), abs=0.1e-3)
    assert (seen.extension @ radius)[outside] == pytest.approx(8.5e-3, abs=0.1e-3)
    assert (seen.extension @ height)[outside] == pytest.approx(height[outside], abs=0.3e-3)


def test_a_short_step_changes_the_residuals_as_foreseen_though_bounds_hold_part_of_the_wall():
    limits, band = {"min_wall_mm": 0.5, "min_gap_mm": 0.5}, np.geomspace(3750, 15000, 4)
    level = problem(
        wedge(1.5, **MESH), "tracking", objective={"tracking": "level"}, manufacturing=limits
    )
    level = replace(level, frequencies=band)
    start = np.random.default_rng(0).normal(0, 0.3, level.count)
    offset = level.evaluate(start).steps().offset(0 * start, 0.0)
    here = level.evaluate(start, offset)
    steps, step = here.steps(), np.full(level.count, 1e-5)

    change = level.evaluate(start + step, steps.offset(step, 0.0)).residuals - here.residuals

    foreseen = steps.effect(step[:, None])(0.0).change(np.ones(1))
    assert foreseen == pytest.approx(change, abs=1e-3 * abs(change).max())
    assert abs(steps.jacobian.dense() @ step - change).max() > 0.05 * abs(change).max()
