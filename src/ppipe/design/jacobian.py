"""The residuals' Jacobian, kept as factors: many frequencies share few shape derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ppipe.arrays import Reals


@dataclass(frozen=True, eq=False)
class Jacobian:
    """(residuals, variables) = mixes @ pull_back(by_node)ᵀ"""

    mixes: Reals  # (residuals, n)
    by_node: Reals  # (nodes, n)
    pull_back: Callable[[Reals], Reals]

    def of_sum(self, weights: Reals) -> Reals:
        """The gradient of a weighted sum of the residuals."""
        return self.pull_back(self.by_node @ (weights @ self.mixes)[:, None])[:, 0]

    @cached_property
    def factor(self) -> Reals:
        """(n, variables)"""
        return self.pull_back(self.by_node).T

    def dense(self) -> Reals:
        return self.mixes @ self.factor


class Stepping(NamedTuple):
    """How steps from one design act."""

    jacobian: Jacobian
    offset: Callable[[Reals], Reals | float]  # to add to φ, after a step of the variables
