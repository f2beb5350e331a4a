"""The Taylor test: with an exact gradient, the remainder falls with the step's square."""

from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.design.problem import DesignProblem
from ppipe.design.shapes.cut import CutDesign

_LONGEST_STEP = 4e-3  # third-order terms are still small, and remainders far above rounding
_NUDGE = 1e-6  # of the variables, to see how fast φ moves


@dataclass(frozen=True, eq=False)
class TaylorTest:
    steps: Reals
    remainders: Reals  # |J(x + t·d) − J(x) − t·∇J·d|
    difference_error: float  # of ∇J·d against a central difference, relative

    @property
    def orders(self) -> Reals:
        """Between each step and the next: near 2 for an exact gradient, and 1 for a wrong one."""
        return np.diff(np.log(self.remainders)) / np.diff(np.log(self.steps))


def taylor_test(problem: DesignProblem, seed: int = 0, spread: float = 1.0) -> TaylorTest:
    """Test at a random design whose variables have the rms value `spread`/10.

    The baseline itself will not do: its wall runs through nodes, where the objective has kinks.
    """
    random = np.random.default_rng(seed)
    start = spread / 10 * random.standard_normal(problem.count)
    base = problem.evaluate(start)
    direction = random.standard_normal(problem.count) / np.sqrt(problem.count)
    direction += base.gradient / (np.linalg.norm(base.gradient) or 1.0)
    steps = min(_to_kink(problem, start, direction) / 2, _LONGEST_STEP) / 2.0 ** np.arange(4)

    slope = float(base.gradient @ direction)
    values = np.array([problem.evaluate(start + step * direction).value for step in steps])
    step = min(steps[-1], 1e-5 if isinstance(base.design, CutDesign) else 1e-4)
    ahead, behind = (problem.evaluate(start + t * direction).value for t in (step, -step))
    error = abs((ahead - behind) / (2 * step) - slope) / (abs(slope) or 1.0)
    return TaylorTest(steps, abs(values - base.value - steps * slope), error)


def _to_kink(problem: DesignProblem, start: Reals, direction: Reals) -> float:
    """The step at which some scenario's wall would cross a node of the cut elements."""
    here, there = (problem.shape.design(start + t * direction) for t in (0, _NUDGE))
    if not (isinstance(here, CutDesign) and isinstance(there, CutDesign)):
        return np.inf
    phi, later = (np.hstack([d.moved(s) for s in problem.scenarios]) for d in (here, there))
    speed = (later - phi) / _NUDGE
    moving = abs(speed) > 1e-6 * abs(speed).max()
    return float(abs(phi[moving] / speed[moving]).min())
