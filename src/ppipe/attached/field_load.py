"""A horn that was solved as a sound field. On the plug's exit, it takes the tube's place."""

from dataclasses import dataclass

import numpy as np
from scipy.special import jn_zeros

from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import EXIT
from ppipe.acoustics.rig import Coupling
from ppipe.acoustics.tube_modes import propagation
from ppipe.arrays import Complexes, Reals
from ppipe.attached.horn.throat import Throat


@dataclass(frozen=True, eq=False)
class FieldLoad:
    air: Air
    horn: Throat
    port: str = EXIT

    def coupling(self, frequencies: Reals) -> Coupling:
        modes = self.horn.modes
        across = np.append(0.0, jn_zeros(1, modes))[:modes] / self.horn.exit_radius
        tube = propagation(self.air.wavenumber(frequencies), across)[:, None] * np.eye(modes)
        admittance = self.horn.admittance(frequencies) - tube
        return Coupling(admittance, np.zeros((len(frequencies), modes), complex))

    def impedance(self, frequencies: Reals) -> Complexes:
        return self.horn.piston(frequencies)[:, 0] / (self.air.density * self.air.speed_of_sound)

    def fed_by_piston(self, frequencies: Reals) -> Complexes:
        return self.horn.piston(frequencies)

    def throat(self, frequencies: Reals) -> Complexes:
        return np.tile(np.eye(1, self.horn.modes, dtype=complex), (len(frequencies), 1, 1))

    def half_space(self, frequencies: Reals) -> Complexes:
        return self.horn.far_patterns(frequencies)

    def listeners(self, frequencies: Reals, angles: Reals) -> Complexes:
        """Ears that hear the mean square over these angles, in degrees from the axis."""
        return self.horn.far_field(frequencies, angles) / np.sqrt(len(angles))
