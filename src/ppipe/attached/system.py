"""Motor, diaphragm, plug and load together: what a driver does at a given voltage."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import PISTON, Ports, Readings
from ppipe.acoustics.rig import Rig
from ppipe.arrays import Complexes, Reals
from ppipe.attached.drive import Drive
from ppipe.attached.load import LISTENING_DISTANCE, Load
from ppipe.attached.motion import Motion
from ppipe.units import DB_PER_NEPER, REFERENCE_PRESSURE, level_db


@dataclass(frozen=True)
class SystemResponse:
    """One value a frequency. Phasors are rms."""

    impedance: Complexes  # at the terminals
    throat_pressure: Complexes
    radiated_power: Reals
    efficiency: Reals  # radiated over real electrical power
    displacement: Complexes  # (frequencies, the diaphragm's shapes)
    level: Reals  # dB SPL

    @property
    def excursion(self) -> Reals:
        """The coil's, peak."""
        return np.sqrt(2) * abs(self.displacement[:, 0])


@dataclass(frozen=True, eq=False)
class System:
    """Everything around the plug."""

    air: Air
    drive: Drive
    load: Load
    ears: Callable[[Reals], Complexes]  # where the level is taken: see `Load`
    rigid_motion: Motion
    chamber_volume: float  # of the lumped driver
    exit_area: float

    @property
    def rig(self) -> Rig:
        return Rig((self.drive, self.load), self._first_ear, self.drive.turning)

    def _first_ear(self, ports: Ports, frequencies: Reals) -> Complexes:
        return ports.placed(self.load.port, self.ears(frequencies)[:, 0])

    def stiffened(self, factor: float) -> "System":
        return replace(self, drive=self.drive.stiffened(factor))

    def rigid(self) -> "System":
        return replace(self, drive=replace(self.drive, motion=self.rigid_motion, port=PISTON))

    def _hear(self, ears: Complexes, readings: Readings) -> Complexes:
        return np.einsum("fem,fm->fe", ears, readings.at(self.load.port, ears.shape[2]))

    def heard(self, readings: Readings) -> Complexes:
        """The pressure at the first ear, and the weights that give it are `rig.heard`."""
        return self._hear(self.ears(readings.frequencies), readings)[:, 0]

    def level(self, readings: Readings) -> Reals:
        pressures = self._hear(self.ears(readings.frequencies), readings)
        return level_db(np.linalg.norm(pressures, axis=1) / REFERENCE_PRESSURE)

    def level_weights(self, readings: Readings) -> Complexes:
        """(frequencies, loads): δlevel = Re Σ weights·δreadings."""
        ears = self.ears(readings.frequencies)
        pressures = self._hear(ears, readings)
        shares = pressures.conj() / (abs(pressures) ** 2).sum(axis=1, keepdims=True)
        weights = DB_PER_NEPER * np.einsum("fe,fem->fm", shares, ears)
        return readings.ports.placed(self.load.port, weights)

    def respond(self, readings: Readings) -> SystemResponse:
        frequencies, drive = readings.frequencies, self.drive
        displacement = drive.displacement(frequencies, readings.at(drive.port))
        impedance = drive.impedance(frequencies, displacement)
        squares = (abs(self._hear(self.load.half_space(frequencies), readings)) ** 2).sum(axis=1)
        hemisphere = 2 * np.pi * LISTENING_DISTANCE**2
        power = squares * hemisphere / (self.air.density * self.air.speed_of_sound)
        return SystemResponse(
            impedance=impedance,
            throat_pressure=self._hear(self.load.throat(frequencies), readings)[:, 0],
            radiated_power=power,
            efficiency=power / (drive.motor.voltage**2 * (1 / impedance).real),
            displacement=displacement,
            level=self.level(readings),
        )

    def lumped(self, frequencies: Reals) -> Readings:
        """The readings of `rigid()` through the ideal plug: the paper's equation 2.2, with a motor.

        That plug has no losses and no length, and feeds the load as a flat piston.
        """
        air, area = self.air, float(self.drive.motion.swept[0])
        piston = replace(self.drive, motion=replace(self.rigid_motion, swept=np.array([area])))
        s, rho_c = 2j * np.pi * frequencies, air.density * air.speed_of_sound
        # All for 1 m/s in the throat, and then scaled to the voltage.
        pressure = rho_c * self.load.impedance(frequencies)
        flow = self.exit_area + s * self.chamber_volume / (rho_c * air.speed_of_sound) * pressure
        admittance, source = piston.coupling(frequencies)
        needed = air.density * s * flow / area + admittance[:, 0, 0] * pressure * area
        values = np.column_stack([pressure * area, self.load.fed_by_piston(frequencies)])
        shapes = {PISTON: 1, self.load.port: values.shape[1] - 1}
        ports = Ports(shapes, area, self.exit_area, np.empty(0))
        return Readings(frequencies, ports, values * source / needed[:, None])


def group_delay(frequencies: Reals, ratio: Complexes) -> Reals:
    """Of a ratio of two pressures, between each frequency and the next."""
    return np.angle(ratio[:-1] / ratio[1:]) / (2 * np.pi * np.diff(frequencies))
