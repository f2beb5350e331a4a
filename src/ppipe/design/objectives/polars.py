"""A term that keeps the level off the axis near what a flat piston would give there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ppipe.acoustics.ports import Readings
from ppipe.arrays import Reals
from ppipe.attached.system import System
from ppipe.design.objectives.base import Probe, Residuals
from ppipe.design.objectives.norm import Weighing


@dataclass(frozen=True, eq=False)
class Polars:
    """The nominal part's errors at some angles, which count `weight` times those of its level.

    Each angle's target is the level's own, less what the lumped driver loses at that angle.
    """

    system: System
    target: Callable[[Reals], Reals]
    listeners: Sequence[System]  # the same system, heard at each angle
    weight: float

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        nominal, lumped = scenarios[0], self.system.lumped(scenarios[0].frequencies)
        offset = self.target(nominal.frequencies) - self.system.level(lumped)
        errors = [at.level(nominal) - at.level(lumped) - offset for at in self.listeners]
        probes = [Probe(0, self.weight * at.level_weights(nominal)) for at in self.listeners]
        return Residuals.one_each(self.weight * np.concatenate(errors), probes, Weighing.WORST)
