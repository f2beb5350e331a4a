"""Steps that keep a shape's limits."""

import numpy as np
from scipy.linalg import solve_triangular
from scipy.optimize import nnls

from ppipe.arrays import Reals
from ppipe.design.shapes.base import Limited

AIM = 2e-3  # steps aim at this margin, so that the limits' own curvature seldom breaks them
_FAR_AIM = 1e-2  # least squares fall short of their aim, so from afar it lies further in
_CORRECTIONS = 4  # Newton's steps: one that needs more is better made shorter
# Where there is room, a search takes some ten steps. The damping begins with short ones.
_MOST_STEPS, _FIRST_DAMPING, _MOST_DAMPING = 150, 1e3, 1e9
_FIRST_LOOK = 0.05  # margins below this are the first to be handed to the solver


def constrained_minimum(slope: Reals, curvature: Reals, rows: Reals, room: Reals) -> Reals | None:
    """The minimum of slope·x + ½·xᵀ·curvature·x with room + rows·x ≥ 0, if any x keeps that.

    It is a problem of least distance (Lawson and Hanson, 1974, chapter 23). Most rows never
    matter, so they are handed over only once they are broken.
    """
    lower = np.linalg.cholesky(curvature)
    inverse = solve_triangular(lower, np.eye(len(slope)), lower=True, check_finite=False)
    free = -(inverse @ slope) @ inverse
    needed, taken = -(room + rows @ free), room < _FIRST_LOOK
    point = free
    while (broken := room + rows @ point < -1e-9 * (1 + abs(needed))).any():
        if (broken <= taken).all() and point is not free:
            break
        taken |= broken
        own = rows[taken] @ inverse.T
        sizes = np.linalg.norm(own, axis=1) + 1e-300
        scale = (needed[taken] / sizes).max()
        system = np.column_stack([own, needed[taken] / scale]).T / sizes
        goal = np.eye(len(system))[-1]
        rest = system @ nnls(system, goal, maxiter=30 * system.shape[1])[0] - goal
        if -rest[-1] < 1e-10:
            return None
        point = free - scale * (rest[:-1] / rest[-1]) @ inverse
    return point


def corrected(shape: Limited, variables: Reals, longest: float) -> Reals | None:
    """A design that just misses the limits, brought back by Newton's steps of up to that length."""
    for _ in range(_CORRECTIONS):
        if (margins := shape.margins(variables)).min() >= 0:
            return variables
        rows, identity = shape.margin_slopes(variables), np.eye(len(variables))
        step = constrained_minimum(0 * variables, identity, rows, margins - AIM)
        if step is None or not np.linalg.norm(step) <= longest:
            return None
        variables = variables + step
    return variables if shape.margins(variables).min() >= 0 else None


def nearest_within(shape: Limited, variables: Reals) -> Reals | None:
    """A nearby design that keeps the limits, or None if they leave no room.

    Far off, their linear forms may contradict each other, so Levenberg–Marquardt steps lower the
    squares of what is missing.
    """

    def missing(margins: Reals) -> Reals:
        return np.minimum(margins - _FAR_AIM, 0)

    margins, damping = shape.margins(variables), _FIRST_DAMPING
    rows = shape.margin_slopes(variables)
    for _ in range(_MOST_STEPS):
        if margins.min() >= 0 or damping > _MOST_DAMPING:
            break
        step, near = 0 * variables, missing(margins) < 0
        for _ in range(_CORRECTIONS):  # a step may break other limits
            curvature = rows[near].T @ rows[near] + damping * np.eye(len(step))
            step = np.linalg.solve(curvature, (_FAR_AIM - margins[near]) @ rows[near])
            near |= margins + rows @ step < 0
        tried = shape.margins(variables + step)
        if np.linalg.norm(missing(tried)) < np.linalg.norm(missing(margins)):
            variables, margins, damping = variables + step, tried, damping / 3
            rows = shape.margin_slopes(variables)
        else:
            damping *= 4
    return variables if margins.min() >= 0 else None
