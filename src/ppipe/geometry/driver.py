"""The dimensions that every slit layout shares.

The axis is z, and sound travels toward +z. The diaphragm's point furthest from the exit has z = 0.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.profiles.base import PlugFace, Profile


@dataclass(frozen=True)
class Driver:
    """Lengths in metres. An arc is a distance along the diaphragm from its inner end."""

    profile: Profile
    chamber_depth: float  # d
    plug_length: float  # l_p
    nose_radius: float  # r_p
    exit_radius: float  # r_wg
    waveguide_length: float  # l_wg
    compression_ratio: float  # κ, the area of the plug's face over that of the slits

    @cached_property
    def face(self) -> PlugFace:
        return self.profile.face(self.chamber_depth, self.plug_length)

    @property
    def diaphragm_area(self) -> float:
        """Projected along the axis: what it sweeps if no edge is held."""
        return self.profile.projected_area

    @property
    def chamber_volume(self) -> float:
        return self.face.chamber_volume

    @property
    def exit_area(self) -> float:
        return float(np.pi * self.exit_radius**2)

    @property
    def outlet_position(self) -> float:
        return self.plug_length + self.waveguide_length

    @property
    def outer_side(self) -> Reals:
        """The chain in (r, z) from the face's rim to the exit's, within which all air lies."""
        return self.face.side(self.profile.length, np.array([self.exit_radius, self.plug_length]))

    def on_face(self, arc: Reals | float) -> Reals:
        return self.face.at(arc)

    def arc_of(self, points: Reals) -> Reals:
        """The arc of the place on the plug's face that each point lies over."""
        return self.face.arc_of(in_section(points))

    def height_over_face(self, points: Reals) -> Reals:
        """Distance from the plug's face: positive in the plug, −d on the diaphragm."""
        return self.face.height(in_section(points))

    def progress(self, points: Reals) -> Reals:
        """t: 0 up to the plug face, 1 from the exit plane on."""
        behind = np.maximum(self.height_over_face(points), 0)
        ahead = np.maximum(self.plug_length - points[:, 2], 0)
        return np.where(ahead > 0, behind / np.maximum(behind + ahead, 1e-300), 1.0)


def axis_distance(points: Reals) -> Reals:
    return np.hypot(points[:, 0], points[:, 1])


def in_section(points: Reals) -> Reals:
    return np.stack([axis_distance(points), points[:, 2]], -1)


def azimuth(points: Reals) -> Reals:
    return np.where(axis_distance(points) > 1e-12, np.arctan2(points[:, 1], points[:, 0]), 0.0)


def from_cylindrical(radius: Reals, angle: Reals | float, height: Reals) -> Reals:
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), height], -1)
