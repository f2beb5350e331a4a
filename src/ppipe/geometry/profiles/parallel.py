"""The line that keeps a fixed distance from a chain, on its left.

Shapely's own offset first smooths the chain by 1 % of the distance, which would change the gap.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry.planar import cross, distance_to, left_normals, runs, segments_of

_MITRED = np.radians(10)  # at a slighter corner one point serves, at most 0.4 % too far away
_ROUND_STEP = np.radians(18)  # its chords are 1.2 % too near
_TOO_NEAR = 0.98  # of the distance: nearer than those chords, a point is on an end of the band
_SHORT, _SLIGHT = 0.1, 0.005  # of the distance: such a side and its bend only cost cells


def parallel_chain(chain: Reals, distance: float) -> Reals:
    """A parallel chain, which rounds corners and bridges the grooves that it does not fit into.

    It starts on the axis if the chain does. It is empty if there is no room for it.
    """
    on_axis = chain[0, 0] == 0
    whole = np.vstack([chain[1] * [-1, 1], chain]) if on_axis else chain
    band = shapely.union_all([shapely.Polygon(piece) for piece in _pieces(whole, distance)])
    if on_axis:
        band = band.intersection(shapely.box(0, band.bounds[1], *band.bounds[2:]))
    band = shapely.geometry.polygon.orient(max(shapely.get_parts(band), key=shapely.area), -1)
    ring = shapely.get_coordinates(shapely.segmentize(band.exterior, distance / 8))
    far = distance_to(ring, segments_of(chain)) > _TOO_NEAR * distance
    sides = [shapely.LineString(run) for kept, run in runs(ring, far[:-1] & far[1:]) if kept]
    longest = max(sides, key=shapely.length, default=shapely.LineString())
    corners = shapely.get_coordinates(shapely.simplify(longest, 1e-4 * distance))
    return _without_short_sides(corners, distance)


def _without_short_sides(chain: Reals, distance: float) -> Reals:
    """The chain without the sides that would make needles of cells. A corner that matters stays."""
    kept = list(chain[:1])
    for corner, following in pairwise(chain[1:]):
        before, after = corner - kept[-1], following - corner
        is_short = min(np.hypot(*before), np.hypot(*after)) < _SHORT * distance
        depth = abs(cross(before, after)) / np.hypot(*(before + after))
        if not is_short or depth > _SLIGHT * distance:
            kept.append(corner)
    return np.array([*kept, *chain[-1:]])


def _pieces(chain: Reals, distance: float) -> Iterator[list[Reals]]:
    """A rectangle on each side, and a fan on each corner that opens between two of them."""
    offsets = distance * left_normals(chain)
    for start, end, offset in zip(chain[:-1], chain[1:], offsets, strict=True):
        yield [start, end, end + offset, start + offset]
    for corner, before, after in zip(chain[1:-1], offsets[:-1], offsets[1:], strict=True):
        turn = np.arctan2(cross(before, after), before @ after)
        if turn >= 0:
            continue
        if -turn < _MITRED:
            between = (before + after)[None] / (1 + np.cos(turn))
        else:
            steps = np.linspace(0, turn, 1 + int(np.ceil(-turn / _ROUND_STEP)))[1:-1]
            angles = np.arctan2(before[1], before[0]) + steps
            between = distance * np.stack([np.cos(angles), np.sin(angles)], -1)
        yield [corner, corner + before, *(corner + between), corner + after]
