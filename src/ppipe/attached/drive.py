"""The motor and the diaphragm, as the air in the chamber feels them.

With x the amplitudes of the diaphragm's shapes, the first being the coil's displacement,

    D·x = force of the voltage − force of the air,    D = stiffness + iω·damping − ω²·mass.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import eigvals

from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import PISTON, Place, Port, SurfaceRule
from ppipe.acoustics.rig import Coupling
from ppipe.arrays import Complexes, Reals
from ppipe.attached.motion import Motion
from ppipe.attached.motor import Motor
from ppipe.geometry.driver import Driver, axis_distance

FOIL = "foil"  # the port of a flexible diaphragm's shapes


def diaphragm_port(name: str, driver: Driver, motion: Motion) -> Port:
    """Each shape is the motion's part along the normal, on the mesh's own facets."""

    def shapes(surface: SurfaceRule) -> Reals:
        points, normals = surface.points, surface.normals
        radius = axis_distance(points)
        outward = (normals[:, :2] * points[:, :2]).sum(axis=1) / radius
        displacement = motion.at(driver.profile.arc_of(radius, points[:, 2]))
        return displacement[..., 0] * outward + displacement[..., 1] * normals[:, 2]

    return Port(name, Place.DIAPHRAGM, shapes)


@dataclass(frozen=True, eq=False)
class Drive:
    air: Air
    motor: Motor
    motion: Motion
    port: str = PISTON

    def stiffened(self, factor: float) -> "Drive":
        return self if factor == 1 else replace(self, motion=self.motion.stiffened(factor))

    @cached_property
    def _stiffness_and_mass(self) -> tuple[Complexes, Reals]:
        motor, motion = self.motor, self.motion
        stiffness, mass = motion.stiffness * (1 + 1j * motion.loss_factor), motion.mass.copy()
        stiffness[0, 0], mass[0, 0] = 1 / motor.compliance, motor.mass
        if motor.rear_volume is not None:
            modulus = self.air.density * self.air.speed_of_sound**2
            stiffness += modulus / motor.rear_volume * np.outer(motion.swept, motion.swept)
        return stiffness, mass

    def _dynamic_stiffness(self, frequencies: Reals) -> Complexes:
        """D, with the coil shorted by the amplifier."""
        (stiffness, mass), motor = self._stiffness_and_mass, self.motor
        omega = 2 * np.pi * frequencies
        matrix = stiffness - omega[:, None, None] ** 2 * mass
        braking = motor.force_factor**2 / motor.coil_impedance(frequencies)
        matrix[:, 0, 0] += 1j * omega * (motor.damping + braking)
        return matrix

    def _force(self, frequencies: Reals) -> Complexes:
        return self.motor.force_factor * self.motor.voltage / self.motor.coil_impedance(frequencies)

    def coupling(self, frequencies: Reals) -> Coupling:
        inertia = -self.air.density * (2 * np.pi * frequencies[:, None, None]) ** 2
        admittance = inertia * np.linalg.inv(self._dynamic_stiffness(frequencies))
        return Coupling(admittance, admittance[:, 0] * self._force(frequencies)[:, None])

    def displacement(self, frequencies: Reals, air_forces: Complexes) -> Complexes:
        """x (frequencies, shapes), rms, from the port's readings."""
        forces = -air_forces
        forces[:, 0] += self._force(frequencies)
        return np.linalg.solve(self._dynamic_stiffness(frequencies), forces[..., None])[..., 0]

    def impedance(self, frequencies: Reals, displacement: Complexes) -> Complexes:
        """At the terminals."""
        motor = self.motor
        induced = motor.force_factor * 2j * np.pi * frequencies * displacement[:, 0]
        return motor.voltage * motor.coil_impedance(frequencies) / (motor.voltage - induced)

    @cached_property
    def _held_squares(self) -> Complexes:
        stiffness, mass = self._stiffness_and_mass
        return eigvals(stiffness[1:, 1:], mass[1:, 1:]) if len(mass) > 1 else np.empty(0, complex)

    def turning(self, frequencies: Reals) -> Reals:
        """The phase of det D: that of the modes with the coil held, and then the coil's."""
        omega, compliance = 2 * np.pi * frequencies[:, None], self.coupling(frequencies).admittance
        pivots = np.hstack([self._held_squares - omega**2, -1 / compliance[:, 0, :1]])
        return np.asarray(np.angle(-1j * pivots).sum(axis=1))
