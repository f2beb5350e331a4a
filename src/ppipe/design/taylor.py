"""The Taylor test: with an exact gradient, the remainder falls with the step's square."""

from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.design.problem import DesignProblem

_LONGEST_STEP = 4e-3  # third-order terms are still small, and remainders far above rounding
_LONGEST_SMOOTH_STEP = 1e-3  # a variable of rings moves a wall further
_DIFFERENCE_STEP = 1e-4  # it weighs the solver's error against that of a central difference
_CLEAR_OF_KINKS = 0.1  # each variable's rms value, which takes a wall well off the nodes
_SMOOTH_START = 0.05  # the norm of all of them, with which a mesh that follows does not fold
_NUDGE = 1e-6  # of the variables, to see how fast φ moves


@dataclass(frozen=True, eq=False)
class TaylorTest:
    steps: Reals
    remainders: Reals  # |J(x + t·d) − J(x) − t·∇J·d|
    difference_error: float  # of ∇J·d against a central difference, relative

    @property
    def orders(self) -> Reals:
        """The remainder's order at each step: near 2 for an exact gradient, 1 for a wrong one."""
        return np.diff(np.log(self.remainders)) / np.diff(np.log(self.steps))


def taylor_test(problem: DesignProblem, seed: int = 0, spread: float = 1.0) -> TaylorTest:
    """Test at a random design, whose distance from the start is in proportion to `spread`.

    The baseline itself will not do: its wall runs through nodes, where the objective has kinks.
    """
    random = np.random.default_rng(seed)
    has_kinks = problem.shape.design(np.zeros(problem.count)).kinks(problem.scenarios[:1]).size > 0
    size = _CLEAR_OF_KINKS if has_kinks else _SMOOTH_START / np.sqrt(problem.count)
    start = spread * size * random.standard_normal(problem.count)
    base = problem.evaluate(start)
    direction = random.standard_normal(problem.count) / np.sqrt(problem.count)
    direction += base.gradient / (np.linalg.norm(base.gradient) or 1.0)
    longest = _LONGEST_STEP if has_kinks else _LONGEST_SMOOTH_STEP
    steps = min(_to_kink(problem, start, direction) / 2, longest) / 2.0 ** np.arange(4)

    slope = float(base.gradient @ direction)
    values = np.array([problem.evaluate(start + step * direction).value for step in steps])
    step = min(steps[-1], _DIFFERENCE_STEP / (10 if has_kinks else 1))
    ahead, behind = (problem.evaluate(start + t * direction).value for t in (step, -step))
    error = abs((ahead - behind) / (2 * step) - slope) / (abs(slope) or 1.0)
    return TaylorTest(steps, abs(values - base.value - steps * slope), error)


def _to_kink(problem: DesignProblem, start: Reals, direction: Reals) -> float:
    """The step at which the objective would meet a kink."""
    designs = (problem.shape.design(start + t * direction) for t in (0, _NUDGE))
    here, there = (design.kinks(problem.scenarios) for design in designs)
    speed = (there - here) / _NUDGE
    moving = abs(speed) > _NUDGE * abs(speed).max(initial=0)
    return float(abs(here[moving] / speed[moving]).min(initial=np.inf))
