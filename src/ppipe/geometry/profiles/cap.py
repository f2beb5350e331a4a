"""The paper's diaphragm: a spherical cap with the air on its hollow side."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.profiles.base import PlugFace, Profile

_POINTS = 65  # for outlines: chords then sag by less than 1e-4 of the radius
_STRAIGHT_BACK = -0.999  # a cosine: along the chamber's side wall, but for rounding


@dataclass(frozen=True)
class Cap(Profile):
    half_angle: float  # θc
    arc: float  # l_c

    @property
    def radius(self) -> float:
        """R. The sphere is centred on the axis at z = R."""
        return self.arc / self.half_angle

    @property
    def length(self) -> float:
        return self.arc

    @property
    def corners(self) -> Reals:
        return np.empty(0)

    def on_sphere(self, radius: Reals | float, arcs: Reals | float) -> Reals:
        """Points on a concentric sphere, at the polar angle of `arcs`."""
        polar = np.asarray(arcs) / self.radius
        return np.stack([radius * np.sin(polar), self.radius - radius * np.cos(polar)], -1)

    def at(self, arcs: Reals | float) -> Reals:
        return self.on_sphere(self.radius, arcs)

    def normal(self, arcs: Reals | float) -> Reals:
        polar = np.asarray(arcs) / self.radius
        return np.stack([-np.sin(polar), np.cos(polar)], -1)

    def arc_of(self, r: Reals, z: Reals) -> Reals:
        return np.minimum(self.radius * np.arctan2(r, self.radius - z), self.arc)

    def points(self) -> Reals:
        return self.at(np.linspace(0, self.arc, _POINTS))

    def face(self, depth: float, plug_length: float) -> "CapFace":
        return CapFace(self, depth, plug_length)


class CapFace(PlugFace):
    """The concentric cap."""

    profile: Cap

    def __init__(self, profile: Cap, depth: float, plug_length: float) -> None:
        self.profile, self.centre = profile, profile.radius
        self.radius = profile.radius - depth
        self._passes_centre = plug_length > profile.radius

    def at(self, arcs: Reals | float) -> Reals:
        return self.profile.on_sphere(self.radius, arcs)

    def arc_of(self, section: Reals) -> Reals:
        return self.profile.radius * np.arctan2(section[:, 0], self.profile.radius - section[:, 1])

    def height(self, section: Reals) -> Reals:
        """The height over the whole sphere, unless the plug reaches nearer to its far side."""
        cap, from_sphere = self.profile, self.radius - self._from_centre(section)
        if not self._passes_centre:
            return from_sphere
        offsets = section - self.at(cap.arc)
        from_rim = np.linalg.norm(offsets, axis=1)
        # Past the rim all is plug, but for the chamber's own side wall.
        from_rim[offsets @ cap.normal(cap.arc) < _STRAIGHT_BACK * from_rim] *= -1
        return np.where(self.arc_of(section) > cap.arc, from_rim, from_sphere)

    def points(self, start_arc: float = 0.0) -> Reals:
        return self.at(np.linspace(start_arc, self.profile.arc, _POINTS))

    def along(self, arcs: Reals) -> Reals:
        return arcs * self.radius / self.profile.radius

    def arc_along(self, distances: Reals) -> Reals:
        return distances * self.profile.radius / self.radius

    def arc_at_radius(self, radii: Reals) -> Reals:
        return self.profile.radius * np.arcsin(radii / self.radius)

    def relative_areas(self, edges: Reals) -> Reals:
        return -np.diff(np.cos(edges / self.profile.radius))[:, 0]

    def breadth(self, arcs: Reals) -> Reals:
        return arcs

    def share_beyond(self, arc: float) -> float:
        return 1 - (arc / self.profile.arc) ** 2

    def sliding(self, section: Reals, shift: Callable[[Reals], Reals]) -> Reals:
        arcs = self.arc_of(section)
        return self.profile.on_sphere(self._from_centre(section), arcs + shift(arcs)) - section

    def side(self, arc: float, end: Reals) -> Reals:
        return np.array([self.at(arc), end])

    @property
    def chamber_volume(self) -> float:
        return self._solid_angle * (self.profile.radius**3 - self.radius**3) / 3

    @property
    def area(self) -> float:
        return self._solid_angle * self.radius**2

    @property
    def _solid_angle(self) -> float:
        return float(4 * np.pi * np.sin(self.profile.half_angle / 2) ** 2)

    def _from_centre(self, section: Reals) -> Reals:
        return np.hypot(section[:, 0], self.profile.radius - section[:, 1])


def spherical_cap(radius: float, height: float) -> tuple[float, float]:
    """The half angle and the arc of a cap with this rim and this height."""
    half_angle = 2 * float(np.arctan(height / radius))
    return half_angle, radius * half_angle / float(np.sin(half_angle))
