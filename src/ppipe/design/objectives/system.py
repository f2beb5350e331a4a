"""Track a level in dB with the whole driver: at its voltage, into its load."""

from dataclasses import dataclass

import numpy as np

from ppipe.acoustics.ports import DIAPHRAGM, OUTLET, Pair, Ports
from ppipe.acoustics.two_port import input_state, plane_wave_impedance, plug_two_port, tube_two_port
from ppipe.arrays import Complexes, Reals
from ppipe.attached.system import System
from ppipe.design.objectives.base import Residuals
from ppipe.design.objectives.decibels import favour_worst
from ppipe.units import DB_PER_NEPER


@dataclass(frozen=True, eq=False)
class SystemLevel:
    system: System
    target: Reals  # dB SPL at the system's frequencies
    waveguide_length: float
    worst_weight: float = 0.0

    @property
    def pairs(self) -> tuple[Pair, ...]:
        return (DIAPHRAGM, DIAPHRAGM), (OUTLET, DIAPHRAGM), (OUTLET, OUTLET)

    def __call__(self, ports: Ports) -> Residuals:
        plug = plug_two_port(ports, self.system.air, self.waveguide_length)
        error = self.system.respond(plug, ports.diaphragm_area, ports.exit_area).level - self.target
        values, gains = favour_worst(error, self.worst_weight)
        slopes = gains[:, :, None] * self._level_slopes(ports)
        return Residuals(values, slopes, float(np.abs(error).max()))

    def _level_slopes(self, ports: Ports) -> Complexes:
        """The level is a constant less 20·log₁₀|N|, where N is the motor's source pressure per
        unit flow through the throat. This is its derivative by each pair's impedance."""
        air, frequencies = self.system.air, ports.frequencies
        z11, z21, z22 = (ports.impedance[:, i, j] for i, j in self.pairs)
        tube = plane_wave_impedance(air, ports.exit_area)
        to_outlet = tube_two_port(air, frequencies, ports.exit_area, -self.waveguide_length)
        pressure, flow = input_state(to_outlet, self.system.load * tube)
        # What must be injected at the outlet and at the diaphragm to mimic the real load.
        at_outlet = pressure / tube - flow
        at_diaphragm = (pressure - z22 * at_outlet) / z21
        _, motor = self.system.motor.acoustic_source(air, frequencies, ports.diaphragm_area)
        source = (z11 + motor) * at_diaphragm + z21 * at_outlet
        feedback = (z11 + motor) / z21
        slopes = [at_diaphragm, at_outlet - feedback * at_diaphragm, -feedback * at_outlet]
        return -DB_PER_NEPER * np.stack(slopes, axis=1) / source[:, None]
