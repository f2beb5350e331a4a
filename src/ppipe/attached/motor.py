"""The moving-coil motor with a rigid diaphragm, for small signals."""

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
        return self.resistance + rated * self.inductance * rise

    def mechanical_impedance(self, air: Air, frequencies: Reals, area: float) -> Complexes:
        """Force over velocity with the coil open and no air in front."""
        stiffness = 1 / self.compliance
        if self.rear_volume is not None:
            stiffness += air.density * (air.speed_of_sound * area) ** 2 / self.rear_volume
        s = time_derivative(frequencies)
        return self.damping + s * self.mass + stiffness / s

    def acoustic_source(
        self, air: Air, frequencies: Reals, area: float
    ) -> tuple[Complexes, Complexes]:
        """The driven motor as the chamber sees it: a pressure behind an acoustic impedance."""
        coil = self.coil_impedance(frequencies)
        pressure: Complexes = self.force_factor * self.voltage / (coil * area)
        moving = self.mechanical_impedance(air, frequencies, area) + self.force_factor**2 / coil
        return pressure, np.divide(moving, area**2)


def free_air_mass(air: Air, area: float) -> float:
    """The air that a baffled piston carries on its two sides: Mms - Mmd on a data sheet."""
    return 16 / 3 * air.density * (area / np.pi) ** 1.5
