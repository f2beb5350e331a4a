"""The residuals' Jacobian, kept as factors: many frequencies share few shape derivatives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from ppipe.acoustics.solution import Derivative
from ppipe.arrays import Complexes, Reals
from ppipe.design.objectives.base import Residuals

PullBack = Callable[[Reals], Reals]


@dataclass(frozen=True, eq=False)
class Jacobian:
    """The matrix (residuals, variables), as weights @ pull_back(columns)ᵀ"""

    weights: Reals  # (residuals, n)
    columns: Reals  # (nodes, n)
    pull_back: PullBack

    @classmethod
    def of(
        cls, terms: Sequence[Residuals], derivatives: Sequence[Derivative], pull_back: PullBack
    ) -> "Jacobian":
        """The Jacobian from the derivatives of the terms' probes, in order."""
        remaining = iter(derivatives)
        weights = block_diag(
            *(
                term.slopes @ block_diag(*(next(remaining).spread.T for _ in term.probes))
                if term.probes
                else np.zeros((len(term.values), 0))
                for term in terms
            )
        )
        # Side by side, the real and imaginary parts of a conjugate give a product's real part.
        columns = np.hstack([derivative.columns for derivative in derivatives]).view(float)
        return cls(np.ascontiguousarray(weights.conj()).view(float), columns, pull_back)

    def of_sum(self, factors: Reals) -> Reals:
        """The gradient of a weighted sum of the residuals, or of several (sums, residuals)."""
        sums = self.columns @ np.atleast_2d(factors @ self.weights).T
        return self.pull_back(sums).T.reshape(*factors.shape[:-1], -1)

    def along(self, directions: Reals) -> Reals:
        """The residuals' rates along each direction, (residuals, directions)."""
        return self.weights @ (self.pull_back(self.columns).T @ directions)

    def dense(self) -> Reals:
        return self.weights @ self.pull_back(self.columns).T


def dense_jacobian(
    terms: Sequence[Residuals], derivatives: Sequence[Derivative], pull_back: PullBack
) -> Reals:
    """The matrix `Jacobian.of(...).dense()`, far cheaper where the variables are few."""

    def by_frequency(derivative: Derivative) -> Complexes:
        columns = pull_back(np.ascontiguousarray(derivative.columns).view(float))
        return derivative.spread.T @ np.ascontiguousarray(columns).view(complex).T

    probed = list(map(by_frequency, derivatives))
    remaining, count = iter(probed), probed[0].shape[1]
    return np.vstack(
        [
            np.real(term.slopes @ np.vstack([next(remaining) for _ in term.probes]))
            if term.probes
            else np.zeros((len(term.values), count))
            for term in terms
        ]
    )
