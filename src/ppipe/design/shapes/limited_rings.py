"""The limits of spline rings by their variables. Checking a study needs them, and no solver."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.complex_step import perturbed, slopes
from ppipe.design.feasible import nearest_within
from ppipe.design.shapes.base import Penalty
from ppipe.geometry.bsplines import DEGREE
from ppipe.geometry.rings.limits import RingLimits
from ppipe.geometry.rings.section import Section
from ppipe.geometry.rings.variables import Variables

_SHIFT = 0.8  # of a slit's middle, in quarters of the slits' pitch


@dataclass(frozen=True, eq=False)
class LimitedRings:
    variables: Variables
    limits: RingLimits
    roughness: float  # the weight of the penalty

    @property
    def count(self) -> int:
        return self.variables.count

    def section(self, variables: Reals) -> Section:
        return self.variables.section(variables[None])

    def _margins(self, batch: Reals) -> Reals:
        named = self.limits.margins(self.variables.section(batch), self.variables.base)
        return np.hstack(list(named.values()))

    def margins(self, variables: Reals) -> Reals:
        return self._margins(variables[None])[0]

    def margin_slopes(self, variables: Reals) -> Reals:
        return slopes(self._margins(perturbed(variables))).T

    def other_starts(self) -> list[Reals]:
        """Designs with other entrances: a foil that breaks up in the band has many optima."""
        variables, slits = self.variables, self.variables.slits
        if not variables.middles_move:
            return []
        alternating = np.resize([1.0, -1.0], slits)
        shifts = [np.ones(slits), -np.ones(slits), alternating, -alternating][: 2 + 2 * (slits > 1)]
        moved = (np.pad(_SHIFT * shift, (0, variables.count - slits)) for shift in shifts)
        return [found for start in moved if (found := nearest_within(self, start)) is not None]

    @cached_property
    def penalty(self) -> Penalty:
        """The walls' second derivative in the mean square, which chooses among equal designs."""
        section = self.variables.section(perturbed(np.zeros(self.variables.count)))
        stations = np.linspace(0, 1, 2 * (section.controls.shape[2] - DEGREE) + 1)  # two a span
        bends = section.at(stations, 2).reshape(self.variables.count, -1)
        bends *= self.roughness / section.chamber.driver.plug_length / np.sqrt(bends.shape[1] / 2)
        return Penalty(bends[0].real, slopes(bends).T)
