"""What Gauss–Newton expects of a step: the objective's own norm, of linearized residuals.

Keeping the norm whole lets a step see which errors will become the worst. The residuals do not
vanish at these optima, so their own curvature matters too: without it, steps stay tiny. It is
estimated by symmetric rank-one updates from how the Jacobian changed over the last steps, and its
positive part is kept.
"""

import numpy as np
from scipy.optimize import brentq

from ppipe.arrays import Reals
from ppipe.design.problem import Evaluation

_DIRECTIONS = 140  # the Jacobian's leading ones; the rest hardly change any residual
_LEAST_COSINE = 1e-2  # an update closer to a right angle with its step would blow up
_NEWTON_STEPS, _LEAST_GAIN = 12, 0.01  # on the model; a share of what it has gained so far


class LocalModel:
    def __init__(self, evaluation: Evaluation, secants: Reals) -> None:
        """`secants` (n, 2, variables) holds steps, and the changes (J₊ − J)ᵀ·∂norm₊ over them."""
        self.value, self.jacobian = evaluation.value, evaluation.jacobian
        self._residuals, self._norm = evaluation.residuals, evaluation.norm
        updates, weights = _rank_one_updates(secants)
        # Random sums of the Jacobian's rows lean toward its leading directions.
        count = len(self._residuals)
        sums = np.random.default_rng(0).standard_normal((min(count, _DIRECTIONS), count))
        rows = self.jacobian.of_sum(np.vstack([sums, self._norm.gradient(self._residuals)]))
        self._span = span = _orthonormal(np.vstack([rows, updates, evaluation.variables]))
        self._rates = self.jacobian.along(span)
        estimated, penalty = updates @ span, evaluation.problem.penalty
        sizes, axes = np.linalg.eigh((estimated.T * weights) @ estimated)
        self._curvature = (axes * sizes.clip(0)) @ axes.T + penalty.curvature(span)
        self._slope = penalty.gradient(evaluation.variables) @ span

    def step(self, radius: float) -> tuple[Reals, float]:
        """The model's minimum within the radius, and the decrease that it promises."""
        rates = self._rates

        def expected(step: Reals) -> float:
            own = step @ (self._slope + self._curvature @ step / 2)
            return self._norm.value(self._residuals + rates @ step) + float(own)

        step = np.zeros(self._span.shape[1])
        start = value = expected(step)
        for _ in range(_NEWTON_STEPS):
            residuals = self._residuals + rates @ step
            bending = self._norm.curvature(residuals, rates)
            slope = self._norm.gradient(residuals) @ rates + self._slope - bending @ step
            change = _within(radius, slope, bending + self._curvature) - step
            before = value
            for trial in step + np.outer(0.5 ** np.arange(8), change):
                if (found := expected(trial)) < value:
                    step, value = trial, found
                elif value < before:
                    break
            if before - value <= _LEAST_GAIN * (start - value):
                break
        return self._span @ step, self._norm.value(self._residuals) - value


def _orthonormal(rows: Reals) -> Reals:
    """Columns that span these rows. Their Gram matrix is far quicker than a tall QR."""
    rows = rows / (np.linalg.norm(rows, axis=1, keepdims=True) + 1e-300)
    sizes, eigenvectors = np.linalg.eigh(rows @ rows.T)
    kept = sizes >= 1e-11 * (sizes[-1] or 1.0)  # smaller squares are lost in rounding
    return rows.T @ (eigenvectors[:, kept] / np.sqrt(sizes[kept]))


def _within(radius: float, slope: Reals, curvature: Reals) -> Reals:
    """The minimum of a convex quadratic in a ball."""
    sizes, axes = np.linalg.eigh(curvature)
    slopes, largest = slope @ axes, np.linalg.norm(slope) / radius
    if largest == 0:
        return slope

    def shifted(log_shift: float) -> Reals:
        return -slopes / (sizes.clip(0) + np.exp(log_shift))

    def excess(log_shift: float) -> float:
        return float(np.linalg.norm(shifted(log_shift))) - radius

    low, high = np.log(largest) - 25, np.log(largest) + 1  # from no shift to ample
    return axes @ shifted(brentq(excess, low, high) if excess(low) > 0 else low)


def _rank_one_updates(secants: Reals) -> tuple[Reals, Reals]:
    """u and c such that Σ c·u·uᵀ takes each step to its change, the latest one exactly."""
    updates, weights = np.zeros_like(secants[:, 0]), np.zeros(len(secants))
    for index, (step, change) in enumerate(secants):
        missed = change - (weights * (updates @ step)) @ updates
        if abs(missed @ step) > _LEAST_COSINE * np.linalg.norm(missed) * np.linalg.norm(step):
            updates[index], weights[index] = missed, 1 / (missed @ step)
    return updates[weights != 0], weights[weights != 0]
