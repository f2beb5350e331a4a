"""The moving-coil motor, for small signals."""

from dataclasses import dataclass

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.acoustics.two_port import time_derivative
from ppipe.arrays import Complexes, Reals

INDUCTANCE_FREQUENCY = 1000.0  # at which a lossy coil has its stated inductance


@dataclass(frozen=True)
class Motor:
    force_factor: float  # Bl
    resistance: float  # Re
    inductance: float  # Le
    mass: float  # Mmd: diaphragm and coil, with no air load
    compliance: float  # Cms
    damping: float  # Rms
    rear_volume: float | None  # None leaves the back of the diaphragm unloaded
    voltage: float  # rms
    inductance_exponent: float = 1.0  # below 1, eddy currents make the coil lossy

    def coil_impedance(self, frequencies: Reals) -> Complexes:
        """The electrical impedance with the diaphragm held still (Leach 2002)."""
        rated = 2 * np.pi * INDUCTANCE_FREQUENCY
        rise = (time_derivative(frequencies) / rated) ** self.inductance_exponent
        return np.asarray(self.resistance + rated * self.inductance * rise, complex)

    def mechanical_impedance(self, frequencies: Reals) -> Complexes:
        """Force over velocity with the coil open, for a rigid diaphragm in vacuum."""
        s = time_derivative(frequencies)
        return self.damping + s * self.mass + 1 / (s * self.compliance)


def free_air_mass(air: Air, area: float) -> float:
    """The air that a baffled piston carries on its two sides: Mms - Mmd on a data sheet."""
    return 16 / 3 * air.density * (area / np.pi) ** 1.5
