"""The derivatives of the readings by the level set."""

import numpy as np
import pytest

from benchmarks.verification.derivatives import shape_derivative_error
from benchmarks.verification.plugs import BAND, rough_design, solver, wedge
from ppipe.geometry.labels import Face, Region


@pytest.mark.parametrize(
    ("layout", "walls", "seed"),
    [("radial", "paper", 0), ("radial", "paper", 1), ("radial", "all", 2), ("annular", "all", 3)],
)
def test_the_derivative_matches_differences_on_random_designs(layout, walls, seed):
    assert shape_derivative_error(wedge(2.0, layout=layout), seed, walls) < 1e-6


@pytest.mark.parametrize(
    "boundary", [Region.SLIT, Region.WAVEGUIDE, Face.SIDE, Face.SYMMETRY], ids=repr
)
def test_so_it_does_where_the_wall_meets_the_regions_boundary(boundary):
    mesh, seed = wedge(2.0), 4
    if isinstance(boundary, Region):
        nodes = mesh.nodes_of(mesh.region == boundary)
    else:
        nodes = np.isin(np.arange(len(mesh.points)), mesh.faces[mesh.face_kind == boundary])
    nodes &= mesh.design_nodes & ~mesh.held_nodes
    assert set(np.sign(rough_design(mesh, seed)[nodes])) == {-1, 1}
    assert shape_derivative_error(mesh, seed, "all", nodes) < 1e-6


def test_derivatives_spread_from_a_few_frequencies_are_those_of_direct_solves():
    mesh = wedge(2.0)

    def derivative(band, **settings):
        solution = solver(mesh, solver=settings).solve(rough_design(mesh, 0), band)
        columns, spread = solution.derivative(solution.systems.sources[:, :, 1])
        return columns @ spread

    exact = derivative(BAND[::4], method="direct")
    for tolerance in (solver(mesh).method.tolerance, 1e-7):
        fast = derivative(BAND, tolerance=tolerance)
        errors = np.linalg.norm(fast[:, ::4] - exact, axis=0) / np.linalg.norm(exact, axis=0)
        assert errors.max() < 10 * tolerance
