"""The outside of the plug: what it would fill if it had no slits."""

from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.planar import polygon_area_and_moment
from ppipe.solid.mount import Flange, Mount
from ppipe.units import MM_PER_M

SEGMENTS = 240  # of a full circle; the chords stay within 0.009 % of the radius


@dataclass(frozen=True)
class Envelope:
    """Lines in (r, z), in mm. The front is flat wherever it reaches past the diaphragm."""

    face: Reals  # opposite the diaphragm, from its inner end to its rim
    outside: Reals  # from the height of the rim to the exit plane
    flange: Flange | None

    @classmethod
    def around(cls, layout: Layout, mount: Mount) -> "Envelope":
        driver = layout.driver
        face = driver.face.points() * MM_PER_M
        air = float(layout.outline()[:, 0].max()) * MM_PER_M
        radius = mount.diameter / 2 if mount.diameter else air + mount.ring
        clear_of_chords = air / float(np.cos(2 * np.pi / SEGMENTS))
        ends = float(face[-1, 1]), driver.plug_length * MM_PER_M
        return cls(face, mount.outside(max(radius, clear_of_chords), *ends), mount.flange)

    @property
    def radius(self) -> float:
        """At the diaphragm's end."""
        return float(self.outside[0, 0])

    @property
    def front_z(self) -> float:
        return float(self.face[:, 1].min())

    @property
    def exit_z(self) -> float:
        return float(self.outside[-1, 1])

    @property
    def outline(self) -> Reals:
        """The closed polygon, anticlockwise from the axis."""
        return np.vstack([[0, self.face[0, 1]], self.face, self.outside, [0, self.exit_z]])

    def face_z(self, radii: Reals) -> Reals:
        return np.interp(radii, np.maximum.accumulate(self.face[:, 0]), self.face[:, 1])

    def volume(self, segments: int) -> float:
        """Without holes, and with the outside made of so many flat sides."""
        on_axis = np.array([[0, self.exit_z], [0, self.outside[0, 1]]])
        body = polygon_area_and_moment(np.vstack([self.outside, on_axis]))[1]
        chords = 2 * np.pi - segments * np.sin(2 * np.pi / segments)
        return float(2 * np.pi * polygon_area_and_moment(self.outline)[1] - chords * body)
