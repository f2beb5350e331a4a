"""Levenberg–Marquardt steps that keep a shape's limits, so that every trial can be made."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.design.feasible import AIM, constrained_minimum, corrected
from ppipe.design.optimizers.run import Trials
from ppipe.design.problem import Evaluation

_FIRST_DAMPING, _LEAST_DAMPING, _MOST_DAMPING = 1.0, 0.1, 1e7  # over the objective's value
# The damping moves by whole rungs, so that a tiny change of an input leaves it as it is.
_RUNG, _POOR, _GOOD = 3.0, 0.25, 0.75  # the last two are shares of the gain that was promised
_NEWTON_STEPS, _LEAST_GAIN = 8, 0.02  # on the model; a share of what it has gained so far
# At the default tolerance, a run ends when three steps gain under 1 % and 0.002 dB.
_LAST_STEPS, _SHARES, _INAUDIBLE_DB = 3, 10, 2


def constrained_gauss_newton(trials: Trials) -> None:
    run, problem, resumed = trials.run, trials.problem, bool(trials.run.round)
    damping = float(run.memory["damping"][0]) if resumed else _FIRST_DAMPING
    trials.stop_if_done()
    best = (problem if resumed else trials).evaluate(run.best)
    assert best is not None
    if not resumed:
        trials.publish(damping=np.array([damping]))
    model = _Model(best)
    while damping < _MOST_DAMPING:
        if _has_settled(trials):
            raise trials.no_more_gain()
        trials.stop_if_done()
        wanted = model.step(damping * best.value)
        length = float(np.linalg.norm(wanted))
        variables = corrected(problem.shape, run.best + wanted, length)
        if variables is None or (promised := model.gain(variables - run.best)) <= 0:
            damping *= _RUNG
            continue
        trial = trials.evaluate(variables)
        achieved = (best.value - trial.value) / promised if trial else -1.0
        if achieved < _POOR:
            damping *= _RUNG
        elif achieved > _GOOD:
            damping = max(damping / _RUNG, _LEAST_DAMPING)
        if trial and run.trials[-1].accepted:  # a rejected step needs no Jacobian
            best, model = trial, _Model(trial)
        trials.publish(damping=np.array([damping]))
    raise trials.no_more_gain()


def _has_settled(trials: Trials) -> bool:
    """Whether the last few steps gained little. They converge fast, so that is proof enough."""
    values = [trial.objective for trial in trials.run.round if trial.accepted]
    if len(values) <= _LAST_STEPS:
        return False
    scale = _SHARES * values[-1] + _INAUDIBLE_DB * trials.problem.objective.in_decibels
    return values[-1 - _LAST_STEPS] - values[-1] < trials.tolerance * scale


class _Model:
    """The objective's own norm, of linearized residuals: it sees which will become the worst."""

    def __init__(self, evaluation: Evaluation) -> None:
        shape, self._at = evaluation.problem.shape, evaluation
        penalty, self._identity = evaluation.problem.penalty, np.eye(len(evaluation.variables))
        self._slope = penalty.gradient(evaluation.variables)
        self._curvature = penalty.curvature(self._identity)
        self._misfit = evaluation.norm.value(evaluation.residuals)
        self._room = (shape.margins(evaluation.variables) - AIM).clip(0)
        self._rows = shape.margin_slopes(evaluation.variables)

    def gain(self, step: Reals) -> float:
        at = self._at
        misfit = at.norm.value(at.residuals + at.dense_jacobian @ step)
        return float(self._misfit - misfit - step @ (self._slope + self._curvature @ step / 2))

    def step(self, damping: float) -> Reals:
        at = self._at
        step, gained = np.zeros(len(at.variables)), 0.0
        quadratic = self._curvature + damping * self._identity
        for _ in range(_NEWTON_STEPS):
            residuals = at.residuals + at.dense_jacobian @ step
            slope = at.norm.gradient(residuals) @ at.dense_jacobian + self._slope + quadratic @ step
            curvature = at.norm.curvature(residuals, at.dense_jacobian) + quadratic
            room = (self._room + self._rows @ step).clip(0)
            change, before = constrained_minimum(slope, curvature, self._rows, room), gained
            for trial in () if change is None else step + np.outer(0.5 ** np.arange(10), change):
                if (gain := self.gain(trial) - damping * (trial @ trial) / 2) > gained:
                    step, gained = trial, gain
                elif gained > before:
                    break
            if gained - before <= _LEAST_GAIN * gained:
                break
        return step
