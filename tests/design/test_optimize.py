"""The three optimizers, on a small least-squares problem and on the plug."""

from dataclasses import dataclass, field
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import least_squares, minimize

from benchmarks.verification.plugs import membrane, wedge
from ppipe.config.settings import Settings
from ppipe.design.jacobian import Jacobian
from ppipe.design.objectives.norm import Norm, Weighing
from ppipe.design.optimize import METHODS, optimize
from ppipe.design.shapes.base import Penalty
from ppipe.design.shapes.cut import CutDesign
from ppipe.errors import ShapeError
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of

MIX = np.random.default_rng(0).standard_normal((6, 60)) / 4
GOAL = np.linspace(0.5, 2, 6)


def tracking(settings, mesh):
    return task_of(settings, mesh, design_named("tracking"), StudyInputs()).problem


@dataclass
class Toy:
    """Stands in for a design problem. Designs further out than `reach` are closed plugs."""

    damping: float = 0.0
    reach: float = np.inf
    count: int = 60
    order: float = 2.0
    limit: float = np.inf  # on the length of the variables
    visited: list = field(default_factory=list)

    @property
    def penalty(self):
        return Penalty(np.zeros(60), sparse.eye_array(60)).scaled(self.damping)

    @property
    def shape(self):
        return SimpleNamespace(margins=lambda v: np.array([self.limit - np.linalg.norm(v)]))

    def evaluate(self, variables):
        self.visited.append(variables.copy())
        if np.linalg.norm(variables) > self.reach:
            raise ShapeError("closed")
        values, jacobian = np.sinh(MIX @ variables) - GOAL, np.cosh(MIX @ variables)[:, None] * MIX
        norm = Norm(np.full(6, Weighing.WORST), self.order)
        return SimpleNamespace(
            problem=self,
            variables=variables,
            residuals=values,
            norm=norm,
            deviation_db=0.0,
            value=norm.value(values) + self.damping * variables @ variables / 2,
            jacobian=Jacobian(np.eye(6), jacobian.T, lambda by_node: by_node),
            gradient=norm.gradient(values) @ jacobian + self.damping * variables,
        )


@pytest.mark.parametrize("method", METHODS)
def test_each_finds_the_damped_minimum_that_scipys_least_squares_finds(method):
    def residuals(variables):
        return np.append(np.sinh(MIX @ variables) - GOAL, np.sqrt(0.5) * variables)

    expected = least_squares(residuals, np.zeros(60), ftol=1e-14, xtol=1e-14, gtol=1e-14)
    outcome = optimize(Toy(damping=0.5), method, 200, 1e-9)
    np.testing.assert_allclose(outcome.run.best, expected.x, atol=1e-5)
    assert outcome.stop_reason == "converged"


def test_gauss_newton_finds_the_minimum_of_a_high_norm_in_few_steps():
    def value(variables):
        return np.linalg.norm(np.sinh(MIX @ variables) - GOAL, 16) ** 2 / 2 + variables @ variables

    expected = minimize(value, np.zeros(60), tol=1e-12).fun
    run = optimize(Toy(damping=2, order=16), "gauss_newton", 12, 0.0).run
    assert run.last_accepted.objective == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("method", ["lbfgs", "bfgs"])
def test_a_run_stops_once_ten_evaluations_gain_less_than_the_tolerance(method):
    outcome = optimize(Toy(damping=1e-3), method, 200, 0.9)
    best = np.fmin.accumulate([trial.objective for trial in outcome.run.trials])
    small_gain = best[10:] >= 0.1 * best[:-10]
    assert outcome.stop_reason == "converged"
    assert small_gain[-1] and not small_gain[:-1].any()


def test_bfgs_in_the_span_of_its_gradients_takes_the_steps_of_scipys_in_full():
    ours, plain = Toy(damping=0.01), Toy(damping=0.01)
    optimize(ours, "bfgs", 15, 0.0)
    scale = Toy().evaluate(np.zeros(60)).value

    def scaled(variables):
        evaluation = plain.evaluate(variables)
        return evaluation.value / scale, evaluation.gradient / scale

    minimize(scaled, np.zeros(60), jac=True, method="BFGS", options={"gtol": 0, "maxiter": 15})
    np.testing.assert_allclose(ours.visited, plain.visited[:15], atol=1e-10)


@pytest.mark.parametrize("method", METHODS)
def test_each_backs_off_from_a_closed_plug_and_goes_on(method):
    run = optimize(Toy(reach=0.4), method, 40, 1e-3).run
    closed = [np.isnan(trial.objective) for trial in run.trials]
    assert any(closed)
    assert np.linalg.norm(run.best) <= 0.4
    assert run.last_accepted.objective < 0.65 * run.trials[0].objective
    assert run.trials.index(run.last_accepted) > closed.index(True)


@pytest.mark.parametrize("method", METHODS)
def test_a_closed_start_is_an_error_and_a_budget_is_kept(method):
    with pytest.raises(ShapeError):
        optimize(Toy(reach=-1), method, 5, 1e-3)
    for budget in (1, 4):
        toy = Toy()
        assert optimize(toy, method, budget, 1e-3).stop_reason == "budget"
        assert len(toy.visited) == budget


@pytest.mark.parametrize("method", METHODS)
def test_a_step_that_breaks_a_limit_is_rejected_without_a_solve(method):
    toy = Toy(limit=0.4)
    run = optimize(toy, method, 40, 1e-3).run
    assert len(toy.visited) < len(run.trials)
    assert np.linalg.norm(toy.visited, axis=1).max() <= 0.4
    assert run.last_accepted.objective < 0.65 * run.trials[0].objective


def test_a_plug_that_is_really_closed_raises_the_error_that_they_back_off_from():
    mesh = wedge(2.0, layout="annular")
    with pytest.raises(ShapeError, match="closed"):
        CutDesign(tracking(Settings(), mesh).shape.scenarios, membrane(mesh, np.inf), None)


@pytest.mark.parametrize("method", METHODS)
def test_each_improves_the_plug_and_does_so_alike_every_time(method):
    settings = Settings(frequencies={"optimization": 5})
    first, second = (optimize(tracking(settings, wedge(2.0)), method, 8, 0.0).run for _ in range(2))
    assert first.last_accepted.objective < 0.5 * first.trials[0].objective
    np.testing.assert_array_equal(first.best, second.best)
