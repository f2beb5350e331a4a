"""Motor, plug and load together: what a driver does at a given voltage."""

from dataclasses import dataclass

import numpy as np

from ppipe.acoustics.air import REFERENCE_PRESSURE, Air
from ppipe.acoustics.two_port import chamber_two_port, input_state, plane_wave_impedance
from ppipe.arrays import Complexes, Reals
from ppipe.attached.motor import Motor

LISTENING_DISTANCE = 1.0
# Files round a horn's resistance far below its cutoff to zero, which would be a level of -∞.
_LEAST_RESISTANCE = 1e-12


@dataclass(frozen=True)
class SystemResponse:
    """One value a frequency. Phasors are rms."""

    impedance: Complexes  # at the terminals
    throat_pressure: Complexes
    radiated_power: Reals
    efficiency: Reals  # radiated over real electrical power
    excursion: Reals  # peak
    level: Reals  # dB SPL


@dataclass(frozen=True)
class System:
    """Everything around the plug, at a set of frequencies."""

    air: Air
    frequencies: Reals
    motor: Motor
    load: Complexes  # over ρc/S
    half_space: bool = False  # levels are at the listening distance, not at the throat

    def respond(self, plug: Complexes, diaphragm_area: float, exit_area: float) -> SystemResponse:
        """Drive the plug with this transfer matrix."""
        motor, frequencies = self.motor, self.frequencies
        load = self.load * plane_wave_impedance(self.air, exit_area)
        source, source_impedance = motor.acoustic_source(self.air, frequencies, diaphragm_area)
        pressure, flow = input_state(plug, load)
        throat_flow = source / (pressure + source_impedance * flow)
        velocity = throat_flow * flow / diaphragm_area
        coil = motor.coil_impedance(frequencies)
        current = (motor.voltage - motor.force_factor * velocity) / coil
        power = np.abs(throat_flow) ** 2 * load.real
        return SystemResponse(
            impedance=motor.voltage / current,
            throat_pressure=throat_flow * load,
            radiated_power=power,
            efficiency=power / (motor.voltage * current.real),
            excursion=np.sqrt(2) * np.abs(velocity) / (2 * np.pi * frequencies),
            level=self._level(throat_flow, exit_area),
        )

    def respond_lumped(
        self, chamber_depth: float, diaphragm_area: float, exit_area: float
    ) -> SystemResponse:
        """Drive the ideal plug, which has no losses and no length."""
        chamber = chamber_two_port(self.air, self.frequencies, chamber_depth * diaphragm_area)
        return self.respond(chamber, diaphragm_area, exit_area)

    def _level(self, throat_flow: Complexes, exit_area: float) -> Reals:
        if self.half_space:
            hemisphere = 2 * np.pi * LISTENING_DISTANCE**2
            resistance = np.maximum(self.load.real, _LEAST_RESISTANCE)
            share = np.sqrt(resistance * exit_area / hemisphere)
        else:
            share = np.maximum(np.abs(self.load), _LEAST_RESISTANCE)
        pressure = np.abs(throat_flow) * plane_wave_impedance(self.air, exit_area) * share
        return 20 * np.log10(pressure / REFERENCE_PRESSURE)


def plug_delay(frequencies: Reals, pressure: Complexes, lumped_pressure: Complexes) -> float:
    """The time by which the plug's pressure lags the lumped driver's: the median group delay."""
    lag = lumped_pressure / pressure
    return float(np.median(np.angle(lag[1:] / lag[:-1]) / (2 * np.pi * np.diff(frequencies))))
