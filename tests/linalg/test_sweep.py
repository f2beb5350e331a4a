"""The fast sweep against direct solves, and those against dense ones."""

import numpy as np
import pytest

from benchmarks.verification.boxes import box, cut
from benchmarks.verification.plugs import BAND, largest_relative, rough_design, solver, wedge
from benchmarks.verification.responses import WIDE_BAND, sweep_error
from ppipe.linalg import sweep
from ppipe.linalg.direct import DirectSweep
from ppipe.linalg.systems import Loads, Systems

DEFINITE = np.array([1, 10, 0.01, 0.01, 0])
ROWS = np.array([[1, -(k**2), 0.01 * (1j - 1), 0.01j * k, 0] for k in np.linspace(1, 6, 5)])


@pytest.fixture(scope="module")
def small():
    space = box([1, 1, 1], [3, 3, 3], jitter=0.15)
    domain, pencil = cut(space, space.points @ (0.2, -0.1, 1) - 0.73, 1e-3)
    random = np.random.default_rng(0)
    loads = pencil.form(1) @ random.random((pencil.size, 4))
    combinations = random.standard_normal((len(ROWS), 2, 3, 3))
    coupling = (
        combinations[:, 0] + combinations[:, 0].mT + 1j * combinations[:, 1] @ combinations[:, 1].mT
    )
    sources = random.standard_normal((len(ROWS), 4, 6)).view(complex)
    systems = Systems.of(ROWS, sources, [(slice(1, 4), coupling)])
    matrices = [
        pencil.combined(row).toarray() + loads[:, 1:] @ block @ loads[:, 1:].T
        for row, block in zip(ROWS, coupling, strict=True)
    ]
    return domain, pencil, Loads(np.arange(pencil.size), loads), systems, np.array(matrices)


def fields(solutions):
    return np.stack([solutions.at(slice(None), side, slice(None)).T for side in range(3)], axis=2)


def test_direct_solves_equal_dense_ones_and_so_does_the_model_that_they_span(small):
    _, pencil, loads, systems, matrices = small
    exact, direct = (
        np.linalg.solve(matrices, loads.values @ systems.sources),
        DirectSweep(pencil, loads),
    )
    solutions = direct.solve(systems)
    np.testing.assert_allclose(fields(solutions), exact, atol=1e-11 * abs(exact).max())
    np.testing.assert_allclose(solutions.readings, loads.values.T @ exact, rtol=1e-10)
    np.testing.assert_allclose(
        direct.reduced()[1].solve(systems).readings, solutions.readings, 1e-5
    )


@pytest.mark.parametrize("tolerance", [1e-3, 1e-6, 1e-10])
def test_the_true_residual_of_every_system_meets_the_tolerance(small, tolerance):
    domain, pencil, loads, systems, matrices = small
    solutions = sweep.FastSweep(pencil, loads, DEFINITE, domain.fronts).solve(systems, tolerance)
    inverse = np.linalg.inv(pencil.combined(DEFINITE).toarray())

    def norms(block):
        return np.sqrt((block.conj() * (inverse @ block)).sum(axis=1).real)

    residuals = loads.values @ systems.sources - matrices @ fields(solutions)
    worst = (norms(residuals) / norms(loads.values @ systems.net_sources(solutions.readings))).max()
    # Only the systems that a random sketch ranks worst are measured in full.
    assert solutions.residual <= tolerance
    assert 0.99 * solutions.residual < worst < 2 * tolerance


def test_it_gives_up_on_an_indefinite_preconditioner(small):
    domain, pencil, loads, *_ = small
    with pytest.raises(np.linalg.LinAlgError):
        sweep.FastSweep(pencil, loads, -DEFINITE, domain.fronts)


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
    monkeypatch.setattr(sweep, "MOST_VECTORS", 8)

    fallback = solver(mesh).solve(mesh.baseline, band)

    assert fallback.cavity.solved_directly and not fast.cavity.solved_directly
    assert "solving directly" in caplog.text
    assert fallback.fields.residual < 1e-9
    assert largest_relative(fallback.readings.pressure, fast.readings.pressure) < 1e-6
