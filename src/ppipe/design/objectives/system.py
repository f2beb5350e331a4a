"""Track a level in dB with the whole driver: at its voltage, into its load."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import Readings
from ppipe.acoustics.rig import Rig
from ppipe.arrays import Reals
from ppipe.attached.system import System
from ppipe.design.objectives.base import Objective, Probe, Residuals, Term
from ppipe.design.objectives.norm import Weighing
from ppipe.design.objectives.whole_wave import DelayLimit, SpreadLimit


@dataclass(frozen=True, eq=False)
class SystemLevel(Objective):
    system: System
    target: Callable[[Reals], Reals]  # dB SPL
    terms: tuple[Term, ...] = ()

    in_decibels = True

    def rig(self, air: Air, stiffness: float) -> Rig:
        return self.system.stiffened(1 + stiffness).rig

    def penalties(self, baseline: Callable[[], Readings], robust: bool) -> list[Term]:
        if not robust:
            return list(self.terms)
        start = baseline()
        return [*self.terms, SpreadLimit.of(start), DelayLimit.of(self.system, start)]

    def error_db(self, readings: Readings) -> Reals:
        return self.system.level(readings) - self.target(readings.frequencies)

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        errors = np.concatenate([self.error_db(readings) for readings in scenarios])
        probes = [Probe(n, self.system.level_weights(r)) for n, r in enumerate(scenarios)]
        return Residuals.one_each(errors, probes, Weighing.WORST)
