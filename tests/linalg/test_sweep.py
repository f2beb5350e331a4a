"""The fast sweep against direct solves, and those against dense ones."""

import numpy as np
import pytest

from benchmarks.verification.boxes import box, cut
from benchmarks.verification.plugs import BAND, largest_relative, rough_design, solver, wedge
from benchmarks.verification.responses import WIDE_BAND, sweep_error
from ppipe.linalg import sweep

DEFINITE = np.array([1, 10, 0.01, 0.01, 0])
ROWS = np.array([[1, -(k**2), 0.01 * (1j - 1), 0.01j * k, 0] for k in np.linspace(1, 6, 5)])


@pytest.fixture(scope="module")
def small():
    space = box([1, 1, 1], [3, 3, 3], jitter=0.15)
    domain, pencil = cut(space, space.points @ (0.2, -0.1, 1) - 0.73, 1e-3)
    loads = pencil.form(1) @ np.random.default_rng(0).random((pencil.size, 3))
    exact = np.stack([np.linalg.solve(pencil.combined(row).toarray(), loads) for row in ROWS])
    return domain, pencil, loads, exact


def fields(solutions):
    return np.stack([solutions.at(slice(None), load, slice(None)).T for load in range(3)], axis=2)


def test_direct_solves_equal_dense_ones(small):
    _, pencil, loads, exact = small
    solutions = sweep.direct_sweep(pencil, ROWS, loads)
    np.testing.assert_allclose(fields(solutions), exact, atol=1e-11 * abs(exact).max())
    np.testing.assert_allclose(solutions.measured(loads), loads.T @ exact, rtol=1e-11)


@pytest.mark.parametrize("tolerance", [1e-3, 1e-6, 1e-10])
def test_the_true_residual_of_every_system_meets_the_tolerance(small, tolerance):
    domain, pencil, loads, _ = small
    solutions = sweep.fast_sweep(pencil, ROWS, loads, DEFINITE, domain.fronts, tolerance)
    inverse = np.linalg.inv(pencil.combined(DEFINITE).toarray())

    def norms(block):
        return np.sqrt((block.conj() * (inverse @ block)).sum(axis=0).real)

    worst = max(
        (norms(loads - pencil.combined(row) @ field) / norms(loads)).max()
        for row, field in zip(ROWS, fields(solutions), strict=True)
    )
    # Only the systems that a random sketch ranks worst are measured in full.
    assert solutions.residual <= tolerance
    assert 0.99 * solutions.residual < worst < 2 * tolerance


def test_it_gives_up_on_an_indefinite_preconditioner(small):
    domain, pencil, loads, _ = small
    assert sweep.fast_sweep(pencil, ROWS, loads, -DEFINITE, domain.fronts, 1e-3) is None


@pytest.mark.parametrize("lossy", [True, False], ids=["lossy", "lossless"])
@pytest.mark.parametrize("band", [BAND, WIDE_BAND], ids=["paper's band", "wide band"])
@pytest.mark.parametrize("layout", ["radial", "annular"])
def test_at_the_default_tolerance_it_matches_direct_solves(layout, band, lossy):
    mesh = wedge(2.0, layout=layout)
    every = {len(BAND): 4, len(WIDE_BAND): 11}[len(band)]
    assert sweep_error(mesh, rough_design(mesh, 0, 2e-4), band, every, lossy) < 1e-6


def test_a_sweep_that_misses_its_tolerance_says_so_and_solves_directly(monkeypatch, caplog):
    mesh, band = wedge(2.0), BAND[::17]
    fast = solver(mesh).solve(mesh.baseline, band)
    monkeypatch.setattr(sweep, "_MOST_VECTORS", 8)

    fallback = solver(mesh).solve(mesh.baseline, band)

    assert fallback.solved_directly and not fast.solved_directly
    assert "solving directly" in caplog.text
    assert fallback.fields.residual < 1e-9
    assert largest_relative(fallback.readings.pressure, fast.readings.pressure) < 1e-6
