"""SciPy's BFGS, as in the paper, and its L-BFGS.

Their state is out of reach, so a run keeps every gradient, and is taken up again by replaying
them: SciPy then retraces its steps without a single solve.
"""

import numpy as np
from scipy.optimize import minimize

from ppipe.arrays import Reals
from ppipe.design.optimizers.run import Trials

_UNUSABLE = 10.0  # the value given for a closed plug, over the start's: the line search backs off
_NO_LIMIT = 10**9


class _Replayed:
    """Value and gradient, both over the starting value."""

    def __init__(self, trials: Trials) -> None:
        memory = trials.run.memory if trials.run.round else {}
        self._trials, self.start = trials, memory.get("start", trials.run.best)
        self._gradients = list(memory.get("gradients", []))
        self._calls = 0

    def __call__(self, step: Reals) -> tuple[float, Reals]:
        trials = self._trials
        if self._calls == len(self._gradients):
            evaluation = trials.evaluate(self.start + step)
            self._gradients.append(evaluation.gradient if evaluation else np.zeros_like(step))
            trials.publish(start=self.start, gradients=np.array(self._gradients))
        value, gradient = trials.run.round[self._calls].objective, self._gradients[self._calls]
        self._calls += 1
        scale = trials.run.round[0].objective or 1.0
        return (_UNUSABLE if np.isnan(value) else value / scale), gradient / scale


def lbfgs(trials: Trials) -> None:
    options = {"maxcor": 100, "ftol": 0, "gtol": 0, "maxfun": _NO_LIMIT, "maxiter": _NO_LIMIT}
    zero = np.zeros(trials.problem.count)
    minimize(_Replayed(trials), zero, jac=True, method="L-BFGS-B", options=options)
    raise trials.no_more_gain()


def bfgs(trials: Trials) -> None:
    """BFGS never leaves the span of its gradients, so it runs in an orthonormal basis of that.

    The iterates are those of the full space, whose n × n products would cost more than the physics.
    """
    function, count = _Replayed(trials), trials.problem.count
    basis = np.zeros((min(trials.budget, count), count))
    known = 0

    def in_span(coordinates: Reals) -> tuple[float, Reals]:
        nonlocal known
        value, gradient = function(coordinates[:known] @ basis[:known])
        fresh = gradient
        for _ in range(2):
            fresh = fresh - (basis[:known] @ fresh) @ basis[:known]
        if known < len(basis) and np.linalg.norm(fresh) > 1e-12 * np.linalg.norm(gradient):
            basis[known] = fresh / np.linalg.norm(fresh)
            known += 1
        return value, basis @ gradient

    options = {"gtol": 0, "maxiter": _NO_LIMIT}
    minimize(in_span, np.zeros(len(basis)), jac=True, method="BFGS", options=options)
    raise trials.no_more_gain()
