"""The state of an optimization, and the rules for stopping it, which all methods share."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Reals
from ppipe.design.problem import DesignProblem, Evaluation
from ppipe.errors import ShapeError

_PATIENCE = 10  # evaluations over which progress is judged


class Trial(NamedTuple):
    objective: float  # NaN for a shape that could not be used
    deviation_db: float
    elapsed: float  # s, summed over interruptions
    accepted: bool  # better than every earlier trial of its round


@dataclass
class Run:
    """All that is needed to go on exactly as if there had been no interruption."""

    best: Reals
    trials: list[Trial] = field(default_factory=list)
    memory: dict[str, Reals] = field(default_factory=dict)  # the method's own
    state: dict[str, Reals] = field(default_factory=dict)  # what one round hands to the next
    round_starts: list[int] = field(default_factory=list)  # of the rounds after the first

    @property
    def round(self) -> list[Trial]:
        """The trials since the last review. Only their objectives can be compared."""
        return self.trials[self.round_starts[-1] if self.round_starts else 0 :]

    @property
    def last_accepted(self) -> Trial:
        return next(trial for trial in reversed(self.trials) if trial.accepted)


class Stop(Exception):
    """Ends a method from within, for a reason: converged, budget, stalled or review."""


class Trials:
    """Evaluates designs for a method, records them in the run, and knows when to stop."""

    def __init__(
        self,
        problem: DesignProblem,
        run: Run,
        budget: int,
        tolerance: float,
        on_trial: Callable[[Run], None],
        round_length: float = np.inf,
    ) -> None:
        self.problem, self.run, self._round_length = problem, run, round_length
        self.budget, self.tolerance, self._on_trial = budget, tolerance, on_trial
        self._started = time.perf_counter() - (run.trials[-1].elapsed if run.trials else 0.0)

    def no_more_gain(self) -> Stop:
        """A run has stalled only if it never got anywhere."""
        gained = sum(trial.accepted for trial in self.run.trials) > 1 + len(self.run.round_starts)
        return Stop("converged" if gained else "stalled")

    def stop_if_done(self) -> None:
        best = np.fmin.accumulate([trial.objective for trial in self.run.round] or [np.nan])
        if len(best) > _PATIENCE and best[-1] >= (1 - self.tolerance) * best[-1 - _PATIENCE]:
            raise self.no_more_gain()
        if len(self.run.trials) >= self.budget:
            raise Stop("budget")
        if len(self.run.round) >= self._round_length:
            raise Stop("review")

    def evaluate(self, variables: Reals) -> Evaluation | None:
        """The evaluation, or None for a step that breaks a limit or cannot be solved."""
        self.stop_if_done()
        run, evaluation = self.run, None
        try:
            if run.round and (self.problem.shape.margins(variables) < 0).any():
                raise ShapeError("The design breaks a limit.")
            evaluation = self.problem.evaluate(variables)
            value, deviation = evaluation.value, evaluation.deviation_db
        except ShapeError:
            if not run.round:
                raise
            value = deviation = np.nan
        accepted = not run.round or value < run.last_accepted.objective
        if accepted:
            run.best = variables.copy()
        run.trials.append(Trial(value, deviation, time.perf_counter() - self._started, accepted))
        return evaluation

    def publish(self, **memory: Reals) -> None:
        """Hand on the run, once the method's own state has taken in the last trial."""
        self.run.memory = memory
        self._on_trial(self.run)
