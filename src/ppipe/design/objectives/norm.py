"""How residuals add up: J = ½‖worst‖_p² + ½‖squared‖² + ½‖positive part of excess‖²."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ppipe.arrays import Indices, Reals


class Weighing(IntEnum):
    SQUARED = 0
    WORST = 1  # in the norm of order p; a high order tends to the largest alone
    EXCESS = 2  # free until it passes zero


@dataclass(frozen=True, eq=False)
class Norm:
    weighing: Indices  # of each residual
    order: float = 2.0

    def _emphasis(self, residuals: Reals) -> Reals:
        """∂J/∂residual over the residual."""
        emphasis = np.where(self.weighing == Weighing.EXCESS, residuals > 0, 1.0)
        worst = self.weighing == Weighing.WORST
        if largest := abs(residuals[worst]).max(initial=0):
            shares = abs(residuals[worst]) / largest
            emphasis[worst] = (shares / np.linalg.norm(shares, self.order)) ** (self.order - 2)
        return emphasis

    def value(self, residuals: Reals) -> float:
        return float(self.gradient(residuals) @ residuals) / 2

    def gradient(self, residuals: Reals) -> Reals:
        return self._emphasis(residuals) * residuals

    def curvature(self, residuals: Reals, jacobian: Reals) -> Reals:
        """Jᵀ·∂²J·J, for a Jacobian of the residuals."""
        emphasis, worst = self._emphasis(residuals), self.weighing == Weighing.WORST
        weights = emphasis * np.where(worst, self.order - 1, 1)
        felt = weights > 1e-8 * weights.max()
        rows = jacobian[felt] * np.sqrt(weights[felt, None])
        pulls = np.where(worst, emphasis * residuals, 0)
        together, square = pulls @ jacobian, float(pulls @ residuals) or 1.0
        return rows.T @ rows - (self.order - 2) / square * np.outer(together, together)
