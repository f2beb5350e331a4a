"""A fin's flank: the wall's angle about the axis, as a function of the place in the section.

The angle is the slit's own, plus a share of what is left of the wedge. That share is a tensor
B-spline, across the section from its inner to its outer side, and along it from face to exit.
"""

from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.bsplines import basis, greville
from ppipe.geometry.driver import axis_distance, azimuth, in_section
from ppipe.geometry.layouts.radial import Radial
from ppipe.geometry.planar import distance_to, segments_of

# Spans at the exit are three times as long as those on the face, since most of what a plug does
# to the treble, it does just behind its entrances.
_CROWDING = 2.0


@dataclass(frozen=True, eq=False)
class Flank:
    layout: Radial
    shares: Reals  # (across, along): the spline's coefficients. Those on the face are zero

    @classmethod
    def straight(cls, layout: Radial, across: int, along: int) -> "Flank":
        """The baseline's, whose share is the progress from face to exit."""
        stations = greville(along)
        progress = np.expm1(stations * np.log1p(_CROWDING)) / _CROWDING
        shares = np.linalg.solve(basis(along, stations), progress)
        return cls(layout, np.tile(shares, (across, 1)))

    def places(self, section: Reals) -> Reals:
        """The spline's parameters (across and along, n) at points (n, 2)."""
        inward, outward = (distance_to(section, segments_of(side)) for side in self.layout.sides)
        progress = self.layout.driver.progress(np.insert(section, 1, 0.0, axis=1))
        crowded = np.log1p(_CROWDING * progress) / np.log1p(_CROWDING)
        return np.array([inward / (inward + outward), crowded])

    def weights(self, places: Reals, derivatives: tuple[int, int] = (0, 0)) -> Reals:
        """Each coefficient's part (n, all) in the share, or in its derivative by the parameters."""
        across, along = map(basis, self.shares.shape, places, derivatives)
        return (across[:, :, None] * along[:, None]).reshape(len(across), -1)

    def linear_form(self, section: Reals) -> tuple[Reals, Reals]:
        """The slit's angle at points (n, 2), and what each coefficient adds to it (n, all)."""
        slit = self.layout.slit_angle(np.insert(section, 1, 0.0, axis=1))
        return slit, (self.layout.wedge_angle - slit)[:, None] * self.weights(self.places(section))

    def angles(self, section: Reals) -> Reals:
        slit, weights = self.linear_form(section)
        return slit + weights @ self.shares.ravel()

    def level_set(self, points: Reals) -> Reals:
        """φ at points (n, 3) of the wedge."""
        return axis_distance(points) * (azimuth(points) - self.angles(in_section(points)))
