"""Any diaphragm, as points with straight lines between them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from scipy.spatial.distance import cdist

from ppipe.arrays import Reals
from ppipe.errors import GeometryError
from ppipe.geometry.planar import left_normals, lengths_along, nearest, point_at, segments_of
from ppipe.geometry.profiles.base import PlugFace, Profile
from ppipe.geometry.profiles.parallel import parallel_chain

_CLEARANCE = 2.0  # chamber depths between the face and a side over it, so that cells fit between
_SHARP = 0.9  # a cosine: a node that slid round a sharper corner would cut it off
_SAMPLES = 1000  # along the face, closer than the chamber is deep
_LEAST_SLOPE = 0.15  # at which a side may leave the face, or the cells between would be slivers


@dataclass(frozen=True)
class Polyline(Profile):
    vertices: tuple[tuple[float, float], ...]  # from the inner end

    @cached_property
    def _knots(self) -> Reals:
        return lengths_along(self.points())

    @property
    def length(self) -> float:
        return float(self._knots[-1])

    @property
    def corners(self) -> Reals:
        return self._knots[1:-1]

    def at(self, arcs: Reals | float) -> Reals:
        return point_at(self.points(), self._knots, arcs)

    def normal(self, arcs: Reals | float) -> Reals:
        return left_normals(self.points())[np.searchsorted(self.corners, arcs)]

    def arc_of(self, r: Reals, z: Reals) -> Reals:
        section = np.stack(np.broadcast_arrays(r, z), -1)
        segment, share, _ = nearest(section.reshape(-1, 2), segments_of(self.points()))
        arcs = self._knots[segment] + share * np.diff(self._knots)[segment]
        return arcs.reshape(section.shape[:-1])

    def points(self) -> Reals:
        return np.array(self.vertices)

    def face(self, depth: float, plug_length: float) -> "PolylineFace":
        return _face(self, depth)


class PolylineFace(PlugFace):
    def __init__(self, profile: Polyline, depth: float) -> None:
        self.profile, self._depth = profile, depth
        self._chain = parallel_chain(profile.points(), depth)
        if len(self._chain) < 2 or self._chain[:, 0].min() < 0:
            raise GeometryError(
                "There is no room for the plug's face at the chamber's depth, near {}. "
                "Make geometry.chamber_depth_mm smaller, or let the profile start on the axis.",
                profile.points()[:1],
            )
        self._along = lengths_along(self._chain)
        self._normals = left_normals(self._chain)
        self._arcs = self._arcs_opposite()

    def _arcs_opposite(self) -> Reals:
        """Each vertex's arc. They rise strictly, even round a corner, which has a single arc."""
        opposite = self.profile.arc_of(*self._chain.T) / self.profile.length
        arcs, group = np.unique(np.maximum.accumulate(opposite.round(9)), return_inverse=True)
        middles = np.bincount(group, self._along) / np.bincount(group)
        knots = np.concatenate([[0], middles[1:-1], self._along[-1:]])
        return self.profile.length * np.interp(self._along, knots, [0, *arcs[1:-1], 1])

    def at(self, arcs: Reals | float) -> Reals:
        return point_at(self._chain, self._arcs, arcs)

    def arc_of(self, section: Reals) -> Reals:
        segment, share, _ = nearest(section, segments_of(self._chain))
        return self._arcs[segment] + share * np.diff(self._arcs)[segment]

    def height(self, section: Reals) -> Reals:
        segment, share, distance = nearest(section, segments_of(self._chain))
        place, last = segment + share, len(self._normals)
        offsets = section - point_at(self._chain, np.arange(last + 1.0), place)
        # At a vertex the side is told by the sum of its two normals.
        sides = np.clip([np.ceil(place) - 1, np.floor(place)], 0, last - 1).astype(int)
        normals = self._normals[sides].mean(axis=0)
        height = np.copysign(distance, (offsets * normals).sum(axis=1))
        # Past an end of the face, all is plug that is not chamber.
        ends = np.flatnonzero(place % last == 0)
        inside = shapely.dwithin(
            shapely.Polygon(self.chamber()), shapely.points(section[ends]), 1e-9
        )
        height[ends] = np.where(inside, -distance[ends], distance[ends])
        return height

    @property
    def sharp_corners(self) -> Reals:
        return self._arcs[1:-1][(self._normals[:-1] * self._normals[1:]).sum(axis=1) < _SHARP]

    def points(self, start_arc: float = 0.0) -> Reals:
        later = self._arcs > start_arc + 1e-9 * self.profile.length
        return np.vstack([self.at(start_arc), self._chain[later]])

    def along(self, arcs: Reals) -> Reals:
        return np.interp(arcs, self._arcs, self._along)

    def arc_along(self, distances: Reals) -> Reals:
        return np.interp(distances, self._along, self._arcs)

    def arc_at_radius(self, radii: Reals) -> Reals:
        return np.interp(radii, np.maximum.accumulate(self._chain[:, 0]), self._arcs)

    def relative_areas(self, edges: Reals) -> Reals:
        arcs = np.linspace(edges[:, 0], edges[:, 1], 257)
        return np.asarray(np.trapezoid(self.at(arcs)[..., 0], self.along(arcs), axis=0))

    def breadth(self, arcs: Reals) -> Reals:
        return self.at(arcs)[..., 0]

    def sliding(self, section: Reals, shift: Callable[[Reals], Reals]) -> Reals:
        """The diaphragm's points stay, as they would cut its corners.

        Over a corner the nearest place jumps, so a point off the face follows all that are near.
        """
        height, arcs = self.height(section), self.arc_of(section)
        moves = self.at(arcs + shift(arcs)) - self.at(arcs)
        samples = np.linspace(0, self.profile.length, _SAMPLES)
        places, off = self.at(samples), np.flatnonzero(height > 1e-9)
        for some in np.array_split(off, 1 + len(off) // _SAMPLES):
            weights = cdist(section[some], places, "sqeuclidean") ** -3
            moved = weights @ (self.at(samples + shift(samples)) - places)
            moves[some] = moved / weights.sum(axis=1, keepdims=True)
        return np.clip(1 + height / (0.9 * self._depth), 0, 1)[:, None] * moves

    def side(self, arc: float, end: Reals) -> Reals:
        """Straight if it can be. Otherwise it first rises along the axis until it is clear."""
        start, room = self.at(arc), _CLEARANCE * self._depth
        low, high = sorted([start[0], end[0]])
        passed = self._chain[(self._chain[:, 0] > low + 1e-9) & (self._chain[:, 0] < high - 1e-9)]

        def clearing(radius: float, margins: Reals | float) -> float:
            slopes = (end[1] - passed[:, 1] - margins) / abs(passed[:, 0] - end[0])
            return end[1] - slopes.min(initial=np.inf) * abs(radius - end[0])

        margins = np.minimum(_LEAST_SLOPE * np.linalg.norm(passed - start, axis=1), room)
        if not len(passed) or clearing(start[0], margins) <= start[1]:
            return np.array([start, end])
        chain = [start]
        if arc == self.profile.length and self._normals[-1, 0] > 0.7:  # too steep to rise from
            chain.append(start + room)
        radius, height = chain[-1]
        return np.array([*chain, [radius, max(clearing(radius, room), height + room)], end])


_face = lru_cache(maxsize=16)(PolylineFace)
