"""Trust-region Gauss–Newton. The Jacobian has low rank, so each step is a small dense problem."""

import numpy as np

from ppipe.design.optimizers.local_model import LocalModel
from ppipe.design.optimizers.run import Trials

_FIRST_RADIUS, _LEAST_RADIUS = 1.0, 1e-9  # variables are scaled so that one is a fair step
_SECANTS = 20  # older ones say little about the curvature here


def gauss_newton(trials: Trials) -> None:
    run, resumed = trials.run, bool(trials.run.round)
    radius = float(run.memory.get("radius", [_FIRST_RADIUS])[0])
    secants = run.memory.get("secants", np.zeros((1, 2, trials.problem.count)))
    trials.stop_if_done()
    trial = (trials.problem if resumed else trials).evaluate(run.best)
    assert trial is not None
    model = LocalModel(trial, secants)
    if not resumed:
        radius = max(radius, _FIRST_RADIUS)
        trials.publish(radius=np.array([radius]), secants=secants)
    while radius > _LEAST_RADIUS:
        trials.stop_if_done()
        step, promised = model.step(radius)
        if promised <= 0:
            break
        trial = None  # its matrices would otherwise live through the next solve
        trial = trials.evaluate(run.best + step)
        achieved = (model.value - trial.value) / promised if trial else -1.0
        length = float(np.linalg.norm(step))
        # The radius changes in more steps than the usual halving and doubling, as solves are dear.
        if achieved < 0.25:
            radius = length * (0.6 if achieved > 0 else 0.35)
        elif achieved > 0.6:
            growth = 4 if abs(achieved - 1) < 0.05 else 2 if achieved > 0.8 else 1.4
            radius = max(radius, length * growth)
        if trial and run.trials[-1].accepted:  # a rejected step needs no Jacobian
            slopes = trial.norm.gradient(trial.residuals)
            change = trial.jacobian.of_sum(slopes) - model.jacobian.of_sum(slopes)
            secants = np.concatenate([secants, [[step, change]]])[-_SECANTS:]
            model = LocalModel(trial, secants)
        trials.publish(radius=np.array([radius]), secants=secants)
    raise trials.no_more_gain()
