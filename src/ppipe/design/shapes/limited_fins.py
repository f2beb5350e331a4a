"""The limits of spline fins by their variables. Checking a study needs them, and no solver."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Flags, Reals
from ppipe.design.shapes.base import Penalty
from ppipe.geometry.bsplines import DEGREE, basis
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.fins.limits import FinLimits

_ROUGHNESS = 0.0005  # it then makes up a fiftieth of the objective, or less


@dataclass(frozen=True, eq=False)
class LimitedFins:
    """The variables change the coefficients of `base`, but for those on the face."""

    base: Flank
    limits: FinLimits

    @cached_property
    def moving(self) -> Flags:
        """Which of the coefficients, laid flat, the variables change."""
        return np.indices(self.base.shares.shape)[1].ravel() > 0

    @property
    def count(self) -> int:
        return int(self.moving.sum())

    def flank(self, variables: Reals) -> Flank:
        shares = self.base.shares.flatten()
        shares[self.moving] += variables
        return replace(self.base, shares=shares.reshape(self.base.shares.shape))

    def margins(self, variables: Reals) -> Reals:
        return self.limits.margins(self.flank(variables).shares)

    def margin_slopes(self, variables: Reals) -> Reals:
        return self.limits.slopes(self.flank(variables).shares)[:, self.moving]

    @cached_property
    def penalty(self) -> Penalty:
        """The spline's mean square second derivative, which chooses among equal designs."""

        def sampled(count: int, derivative: int) -> Reals:
            stations = np.linspace(0, 1, 2 * (count - DEGREE) + 1)  # two a span
            return basis(count, stations, derivative) / np.sqrt(len(stations))

        across, along = self.base.shares.shape
        each = [np.kron(sampled(across, n), sampled(along, 2 - n)) for n in range(3)]
        bends = _ROUGHNESS * np.vstack(each)
        return Penalty(bends @ self.base.shares.ravel(), bends[:, self.moving])
