"""The residuals' Jacobian, kept as factors: many frequencies share few shape derivatives."""

from collections.abc import Callable
from dataclasses import dataclass

from ppipe.arrays import Reals


@dataclass(frozen=True, eq=False)
class Jacobian:
    """(residuals, variables) = mixes @ pull_back(by_node)ᵀ"""

    mixes: Reals  # (residuals, n)
    by_node: Reals  # (nodes, n)
    pull_back: Callable[[Reals], Reals]

    def of_sum(self, weights: Reals) -> Reals:
        """The gradient of a weighted sum of the residuals, or of several (sums, residuals)."""
        return self.pull_back(self.by_node @ (weights @ self.mixes).T).T

    def dense(self) -> Reals:
        return self.mixes @ self.pull_back(self.by_node).T
