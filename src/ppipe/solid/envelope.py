"""The outside of the plug: what it would fill if it had no slits."""

from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import Driver
from ppipe.units import MM_PER_M

SEGMENTS = 240  # of a full circle; the chords stay within 0.009 % of the radius


@dataclass(frozen=True)
class Envelope:
    """A cylinder from the face's rim to the exit plane, under the face's spherical cap, in mm."""

    radius: float
    rim_radius: float
    face_radius: float
    apex_z: float
    exit_z: float

    @classmethod
    def around(cls, driver: Driver, ring: float) -> "Envelope":
        """With a ring `ring` (m) wide outside both the face and the exit."""
        rim_radius = driver.face_radius * float(np.sin(driver.dome_half_angle))
        inside = max(rim_radius, driver.exit_radius)
        clear_of_chords = inside / float(np.cos(2 * np.pi / SEGMENTS))
        return cls(
            radius=max(inside + ring, clear_of_chords) * MM_PER_M,
            rim_radius=rim_radius * MM_PER_M,
            face_radius=driver.face_radius * MM_PER_M,
            apex_z=driver.chamber_depth * MM_PER_M,
            exit_z=driver.plug_length * MM_PER_M,
        )

    def face_z(self, radii: Reals) -> Reals:
        """The front of the plug: the cap, and the ring's flat face beyond it."""
        on_cap = np.minimum(radii, self.rim_radius)
        return self.apex_z + self.face_radius - np.sqrt(self.face_radius**2 - on_cap**2)

    @property
    def rim_z(self) -> float:
        return float(self.face_z(np.array(self.rim_radius)))

    @property
    def volume(self) -> float:
        height = self.rim_z - self.apex_z
        cap = np.pi * height**2 * (self.face_radius - height / 3)
        polygon = SEGMENTS / 2 * np.sin(2 * np.pi / SEGMENTS) * self.radius**2
        return float(cap + polygon * (self.exit_z - self.rim_z))
