"""What a section must keep to, as margins that stay positive. Each is of order one."""

from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.complex_step import least, length, unit
from ppipe.geometry.bsplines import DEGREE
from ppipe.geometry.planar import cross
from ppipe.geometry.rings.section import Section

_SAMPLES_A_SPAN = 8  # at the sharpest bend, a wall then strays from its chords by under `_SPARE`
_SPARE = 1.02  # for what lies between samples, and for the facets of the exported part
_LIP, _STEEP_LIP = np.cos(np.radians([45, 33]))  # a sharper lip chips
_RISE = 0.5  # near its lip, a wall's height over the face is at least this share of its length
_BLUNT = np.sin(np.radians(38))  # the ruler takes edges of 30°, give or take 5°, for a thin wall
_LEAST_CLIMB, _LAST_CLIMB = 0.05, 0.4  # the axial part of a wall's direction, and at its end
_SQUARENESS = 0.4  # the sine of the least angle between the mesh's lines in a channel
_TAPER = 0.07  # by which a body thickens from its end, up to two walls: a long thin one is frail
_SHORTEST = 0.5  # of the plug's length: where a body may end


@dataclass(frozen=True, eq=False)
class RingLimits:
    """What rings must keep to, in metres."""

    wall: float
    gap: float
    tolerance: float  # by which a wall may come out thicker or thinner
    widest: float  # the radius within which all air lies
    undercuts: bool
    bend: float  # the least radius of curvature
    control_points: int
    side: Reals | None = None  # a chain from rim to exit that the air must stay inside

    @property
    def behind(self) -> float:
        """The least room between a body's end and the exit plane."""
        return self.tolerance / 2 + self.wall / 2

    def margins(self, section: Section, reference: Section) -> dict[str, Reals]:
        """The margins by name, each (batch, n). Lips keep the side of corners in `reference`."""
        chamber, driver = section.chamber, section.chamber.driver
        samples = np.linspace(0, 1, 1 + _SAMPLES_A_SPAN * (section.controls.shape[2] - DEGREE))
        points, speeds = section.at(samples), section.at(samples, 1)
        tangents, plug = unit(speeds), driver.plug_length
        wall, gap = _SPARE * self.wall, _SPARE * self.gap
        apart = _distances(points[:, :-1], points[:, 1:])
        curvature = cross(speeds, section.at(samples, 2)) / length(speeds) ** 3 * self.bend
        lean = (chamber.tangent(section.lips) * tangents[:, :, 0]).sum(axis=-1)
        lands = np.stack([section.lips[:, 0], chamber.length - section.lips[:, -1]], 1)
        heights = chamber.height(points[:, :, 1:].reshape(len(points), -1, 2))
        risen = least(_RISE * length(points[:, :, 1:] - points[:, :, :1]), 2 * wall)
        rungs = unit(points[:, 1::2] - points[:, ::2]).repeat(2, axis=1)
        ends = points[:, :, -1]
        steps = length(np.diff(points, axis=2))
        over_face = np.pad(heights.reshape(steps.shape), ((0, 0), (0, 0), (1, 0)))
        under_end = (ends[..., 1:] - points[..., 1])[:, :-1]  # the housing has no blunt end
        sharpest = _sharpest_lips(reference)
        lip_sines = np.sqrt(1 - sharpest[..., None] ** 2)
        taper = least(_TAPER * (ends[..., 1:] - points[..., 1]), wall)
        found = {
            "gap": apart[:, ::2] / gap - 1,
            "wall": (apart[:, 1::2] - taper[:, 1:-1:2, None]) / wall - 1,
            "nose": (points[:, 0, :, 0] - self.tolerance / 2 - taper[:, 0] / 2) / (wall / 2) - 1,
            "lands": lands / wall - 1,
            "face": (heights - risen.reshape(heights.shape)) / wall,
            "lip edges": _blunt(over_face, steps, wall) - np.minimum(_BLUNT, lip_sines),
            "end edges": _blunt(under_end[..., ::-1], steps[:, :-1, ::-1], wall) - _BLUNT,
            "lips": np.stack([sharpest - lean, sharpest + lean], 1),
            "bends": np.stack([1 - curvature, 1 + curvature], 1),
            "climb": tangents[..., 1] - np.where(samples < 1, _LEAST_CLIMB, _LAST_CLIMB),
            "squareness": cross(rungs, tangents) - _SQUARENESS,
            "exit": (plug - self.behind - ends[..., 1]) / wall,
            "ends": ends[..., 1] / plug - _SHORTEST,
            "steps": (unit(np.diff(ends, axis=1))[..., 0] - _SQUARENESS),
            "housing": (self.widest - section.controls[:, -1, 1:-1, 0]) / wall,
            "corners": self._beside_corners(section, reference) / wall,
        }
        if self.side is not None and self.side[0, 0] > driver.exit_radius:
            side = np.broadcast_to(self.side, (len(points), 1, *self.side.shape))
            found["side"] = -_beside(points[:, -1:, 1:-1], side) / wall
        if not self.undercuts:
            found["undercut"] = _without_hollows(section) / self.bend
        return {name: margin.reshape(len(points), -1) for name, margin in found.items()}

    def _beside_corners(self, section: Section, reference: Section) -> Reals:
        """The mesh has a line at each corner of the chamber, which no lip may cross."""
        corners = section.chamber.corners
        sides = np.where(reference.lips[0, :, None] < corners, -1, 1)
        room = self.tolerance + self.wall / 10
        return np.asarray(sides * (section.lips[..., None] - corners) - room)


def _sharpest_lips(reference: Section) -> Reals:
    """Cosines. Where the face falls steeply outward, a wall must be free to rise along the axis."""
    falling = -reference.chamber.tangent(reference.lips)[..., 1]
    return np.clip(falling + 0.1, _LIP, _STEEP_LIP)


def _blunt(heights: Reals, steps: Reals, wall: float) -> Reals:
    """The sines at which a wall leaves a face or an end, plus a freedom once it is a wall away."""
    freedom = -least(1 - heights[..., :-1] / wall, 0.0)
    return np.asarray(np.diff(heights) / steps + freedom**2)


def _distances(inner: Reals, outer: Reals) -> Reals:
    """The distances (batch, pairs, 2, samples) between two walls, negative once they cross."""
    return np.stack([-_beside(inner, outer), _beside(outer, inner)], 2)


def _beside(points: Reals, chains: Reals) -> Reals:
    """The distance to the chain of the same pair, positive outside it."""
    at, chain = points.real[0][:, :, None], chains.real[0][:, None]
    offsets, steps = at - chain[:, :, :-1], np.diff(chain, axis=2)
    shares = (offsets * steps).sum(axis=-1) / (steps**2).sum(axis=-1)
    nearest = length(offsets - shares.clip(0, 1)[..., None] * steps).argmin(axis=2)
    pair = np.arange(len(nearest))[:, None]
    share = np.take_along_axis(shares, nearest[..., None], 2)[..., 0]
    first, second = chains[:, pair, nearest], chains[:, pair, nearest + 1]
    across = cross(points - first, unit(second - first))
    to_corner = length(points - np.where(share[..., None] < 0.5, first, second) + 1e-20)
    return np.where(abs(share - 0.5) <= 0.5, across, np.where(across.real < 0, -1, 1) * to_corner)


def _without_hollows(section: Section) -> Reals:
    """A wall may bulge into the air, but no part of it may recede from both its neighbours.

    Then no line along the axis passes a body twice. A spline turns no more often than its control
    points do, so they are enough to ask.
    """
    reach = section.airward[:, None] * section.controls[..., 0]
    wall, margins = np.arange(reach.shape[1]), []
    for point in range(1, reach.shape[2] - 1):
        before = reach[:, wall, reach.real[0, :, :point].argmax(axis=1)]
        after = reach[:, wall, point + 1 + reach.real[0, :, point + 1 :].argmax(axis=1)]
        margins.append(reach[:, :, point] - least(before, after))
    return np.stack(margins, -1)
