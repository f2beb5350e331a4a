"""The ideal response: the lumped model's pressure, delayed by the way to the outlet."""

from dataclasses import dataclass

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.acoustics.lumped import lumped_pressure
from ppipe.arrays import Complexes, Reals
from ppipe.units import level_db


@dataclass(frozen=True)
class Target:
    air: Air
    depth: float  # d
    ratio: float  # κ
    delay_range: tuple[float, float]  # of L, in metres; equal ends fix it

    def ideal(self, frequencies: Reals, delay: float = 0.0) -> Complexes:
        """The paper's equation 5.6, with `delay` as L."""
        travel = np.exp(-1j * self.air.wavenumber(frequencies) * delay)
        return lumped_pressure(self.air, frequencies, self.depth, self.ratio) * travel

    def fitted_delay(self, frequencies: Reals, pressure: Complexes) -> float:
        """The L in range that brings the ideal closest to `pressure`."""
        k, overlap = self.air.wavenumber(frequencies), pressure * self.ideal(frequencies).conj()
        samples = 3 + int(16 * k.max() * (self.delay_range[1] - self.delay_range[0]))
        lengths = np.linspace(*self.delay_range, samples)
        best = int(np.argmax((np.exp(1j * np.outer(lengths, k)) @ overlap).real))

        def slope(length: float) -> float:
            return float((1j * k * np.exp(1j * k * length) @ overlap).real)

        low, high = lengths[max(best - 1, 0)], lengths[min(best + 1, samples - 1)]
        if slope(low) > 0 > slope(high):
            from scipy.optimize import brentq  # slow to import, and `ppipe check` needs none

            return float(brentq(slope, low, high, xtol=1e-15 * (high - low)))
        return float(lengths[best])

    def error_db(self, frequencies: Reals, pressure: Complexes) -> Reals:
        return level_db(pressure / self.ideal(frequencies))
