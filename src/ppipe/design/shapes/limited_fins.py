"""The limits of spline fins by their variables. Checking a study needs them, and no solver."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.design.shapes.base import Penalty
from ppipe.geometry.bsplines import basis
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.fins.limits import FinLimits

_STATIONS = np.linspace(0, 1, 31)  # two a span
_ROUGHNESS = 0.001  # it then makes up a fiftieth of the objective, or less


@dataclass(frozen=True, eq=False)
class LimitedFins:
    """The variables change the coefficients of `base`, but for those on the face."""

    base: Flank
    limits: FinLimits

    @cached_property
    def by_variable(self) -> Reals:
        """(coefficients, variables)"""
        across, along = self.base.shares.shape
        return np.kron(np.eye(across), np.eye(along)[:, 1:])

    @property
    def count(self) -> int:
        return self.by_variable.shape[1]

    def flank(self, variables: Reals) -> Flank:
        shares = self.base.shares
        return replace(
            self.base, shares=shares + (self.by_variable @ variables).reshape(shares.shape)
        )

    def margins(self, variables: Reals) -> Reals:
        return self.limits.margins(self.flank(variables).shares)[0]

    def margin_slopes(self, variables: Reals) -> Reals:
        return self.limits.margins(self.flank(variables).shares)[1] @ self.by_variable

    @cached_property
    def penalty(self) -> Penalty:
        """It chooses among equals by the spline's second derivatives, in the mean square."""
        across, along = self.base.shares.shape
        bends = np.vstack(
            [np.kron(basis(across, _STATIONS, n), basis(along, _STATIONS, 2 - n)) for n in range(3)]
        )
        bends *= _ROUGHNESS / len(_STATIONS)
        return Penalty(bends @ self.base.shares.ravel(), bends @ self.by_variable)
