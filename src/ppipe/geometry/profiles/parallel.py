"""The line that keeps a fixed distance from a chain, on its left."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.planar import (
    cross,
    crossings,
    distance_to,
    left_normals,
    segments_of,
)

_MITRED = np.radians(10)  # at a slighter corner one point serves, at most 0.4 % too far away
_ROUND_STEP = np.radians(18)  # its chords are 1.2 % too near
_TOO_NEAR = 0.98


def parallel_chain(chain: Reals, distance: float) -> Reals:
    """It rounds the corners that point at it, and cuts off what does not fit into hollows.

    It starts on the axis if the chain does. It is empty if there is no room for it.
    """
    on_axis = chain[0, 0] == 0
    whole = np.vstack([chain[:0:-1] * [-1, 1], chain]) if on_axis else chain
    points = _without_loops(_untrimmed(whole, distance))
    points = points[distance_to(points, segments_of(whole)) > _TOO_NEAR * distance]
    if on_axis:
        points = _from_axis(points, 1e-6 * distance)
    apart = np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-3 * distance
    return points[np.append(True, apart)[: len(points)]]


def _untrimmed(chain: Reals, distance: float) -> Reals:
    normals = left_normals(chain)
    points = [chain[0] + distance * normals[0]]
    for corner, before, after in zip(chain[1:-1], normals[:-1], normals[1:], strict=True):
        turn = np.arctan2(cross(before, after), before @ after)
        if abs(turn) < _MITRED:
            points.append(corner + distance * (before + after) / (1 + before @ after))
        elif turn > 0:  # a hollow: the detour makes a loop, which is cut off
            points += [corner + distance * before, corner, corner + distance * after]
        else:
            steps = np.linspace(0, turn, 1 + int(np.ceil(-turn / _ROUND_STEP)))
            angles = np.arctan2(before[1], before[0]) + steps
            points += list(corner + distance * np.stack([np.cos(angles), np.sin(angles)], -1))
    return np.array([*points, chain[-1] + distance * normals[-1]])


def _without_loops(chain: Reals) -> Reals:
    segments, kept, index = segments_of(chain), [chain[0]], 0
    while index < len(segments):
        met, places = crossings(np.array([kept[-1], segments[index, 1]]), segments[index + 2 :])
        kept.append(places[-1] if len(met) else segments[index, 1])
        index += 2 + met[-1] if len(met) else 1
    return np.array(kept)


def _from_axis(points: Reals, rounding: float) -> Reals:
    """The half with r ≥ 0 of a chain that is its own mirror image."""
    half = points[points[:, 0] > rounding]
    if not len(half):
        return half
    before = points[len(points) - len(half) - 1]
    height = np.interp(0, [before[0], half[0, 0]], [before[1], half[0, 1]])
    return np.vstack([[0.0, height], half])
