"""Run an optimizer, from the start or from where an earlier run ended.

A run may go in rounds. Each of several starts then gets a short one for the nominal part alone,
and the start that holds best in all scenarios goes on. Between the later rounds the design is
reviewed. All that a round needs is in the run, so that it can be taken up again.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from ppipe.arrays import Reals
from ppipe.design.optimizers.constrained import constrained_gauss_newton
from ppipe.design.optimizers.gauss_newton import gauss_newton
from ppipe.design.optimizers.quasi_newton import bfgs, lbfgs
from ppipe.design.optimizers.run import Run, Stop, Trials
from ppipe.design.problem import DesignProblem
from ppipe.design.review import hides_a_peak, review, revised

METHODS = {"gauss_newton": gauss_newton, "lbfgs": lbfgs, "bfgs": bfgs}  # that a study can name
CONSTRAINED = "constrained_gauss_newton"

_SCOUTING_ORDER, _SCOUTING_LENGTH = 3.0, 12  # a low order has fewer local optima
# Evaluations in the first round, whose review finds most, and in the others. In a longer one, the
# optimizer learns to hide a peak.
_LENGTHS = (8, 14)


@dataclass(frozen=True)
class Outcome:
    run: Run
    method: str
    stop_reason: str  # converged, budget or stalled


@dataclass(frozen=True, eq=False)
class Rounds:
    orders: Sequence[float]  # of the norm, in the rounds after the starts'; the last one repeats
    starts: Sequence[Reals] = ()  # if there are several: all within the limits, the first all zeros
    reviews: bool = True  # whether the errors are levels, whose peaks and mesh can be looked at


def optimize(
    problem: DesignProblem,
    method: str,
    budget: int,
    tolerance: float,
    run: Run | None = None,
    on_trial: Callable[[Run], None] = lambda _: None,
    rounds: Rounds | None = None,
) -> Outcome:
    """The lengths of the rounds do not depend on the budget, so a larger one goes on."""
    run = run or Run(np.zeros(problem.count))

    def until_stopped(own: DesignProblem, length: float = np.inf) -> str:
        try:
            {**METHODS, CONSTRAINED: constrained_gauss_newton}[method](
                Trials(own, run, budget, tolerance, on_trial, length)
            )
        except Stop as stop:
            return str(stop.args[0])
        raise AssertionError("every method ends by raising Stop")

    if rounds is None:
        return Outcome(run, method, until_stopped(problem))
    while True:
        number = len(run.round_starts) - len(rounds.starts)  # negative while starts are tried
        own = _fitted(problem, run.state["typical"]) if "typical" in run.state else problem
        if number < 0:
            order = min(_SCOUTING_ORDER, rounds.orders[0])
            reason = until_stopped(
                replace(own, scenarios=[own.scenarios[0]], order=order), _SCOUTING_LENGTH
            )
        else:
            own = replace(revised(own, run.state), order=_at(rounds.orders, number))
            reason = until_stopped(own, _at(_LENGTHS, number))
        is_last = reason in ("converged", "stalled") and number >= len(rounds.orders) - 1
        reached = cache(partial(own.evaluate, run.best))
        if is_last and not (rounds.reviews and hides_a_peak(reached())):
            return Outcome(run, method, reason)
        if len(run.trials) >= budget:
            return Outcome(_best_start(problem, run) if number < 0 else run, method, "budget")
        if number >= 0:
            run.state |= review(reached()) if rounds.reviews else {}
        else:
            run.state = _best_start(problem, run).state
            run.best = rounds.starts[number + 1] if number < -1 else run.state["leading"]
        run.state["typical"] = run.best
        run.round_starts.append(len(run.trials))


def _at(values: Sequence[float], number: int) -> float:
    return values[min(number, len(values) - 1)]


def _fitted(problem: DesignProblem, variables: Reals) -> DesignProblem:
    return replace(problem, shape=problem.shape.fitted_to(variables))


def _best_start(problem: DesignProblem, run: Run) -> Run:
    """The run at its present design or an earlier start's, whichever is better in all scenarios."""
    value = _fitted(problem, run.best).evaluate(run.best).value
    if value >= run.state.get("leading_value", [np.inf])[0]:
        return replace(run, best=run.state["leading"])
    return replace(run, state=run.state | {"leading": run.best, "leading_value": np.array([value])})
