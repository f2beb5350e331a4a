"""Lines in the section (r, z). A chain is (points, 2), and segments are (n, end, 2)."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Flags, Indices, Reals

_PAIRS_AT_ONCE = 2**19  # of a point and a segment, which keeps each array to some megabytes


class Nearest(NamedTuple):
    segment: Indices
    share: Reals  # of the way along it
    distance: Reals


def segments_of(*chains: Reals) -> Reals:
    pairs = [np.stack([chain[:-1], chain[1:]], 1) for chain in chains]
    segments = np.concatenate([np.empty((0, 2, 2)), *pairs])
    return segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]


def lengths_along(chain: Reals) -> Reals:
    return np.append(0.0, np.linalg.norm(np.diff(chain, axis=0), axis=1).cumsum())


def point_at(chain: Reals, knots: Reals, where: Reals | float) -> Reals:
    """Along a chain whose points lie at `knots`."""
    return np.stack([np.interp(where, knots, coordinate) for coordinate in chain.T], -1)


def left_normals(chain: Reals) -> Reals:
    steps = np.diff(chain, axis=0)
    return steps[:, ::-1] * [-1, 1] / np.linalg.norm(steps, axis=1, keepdims=True)


def cross(first: Reals, second: Reals) -> Reals:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def nearest(section: Reals, segments: Reals) -> Nearest:
    along, found = segments[:, 1] - segments[:, 0], []
    for some in np.array_split(section, 1 + len(section) * len(segments) // _PAIRS_AT_ONCE):
        offsets = some[:, None] - segments[:, 0]
        share = np.clip((offsets * along).sum(-1) / (along**2).sum(-1), 0, 1)
        distance = np.linalg.norm(offsets - share[..., None] * along, axis=-1)
        best = np.arange(len(some)), distance.argmin(axis=1)
        found.append((best[1], share[best], distance[best]))
    return Nearest(*map(np.concatenate, zip(*found, strict=True)))


def distance_to(section: Reals, segments: Reals) -> Reals:
    return nearest(section, segments).distance if len(segments) else np.full(len(section), np.inf)


def outward_distance(section: Reals, lines: Reals) -> Reals:
    """(points, lines): signed distance from lines that rise in z, positive away from the axis."""
    along = lines[:, 1] - lines[:, 0]
    normals = along[:, ::-1] * [1, -1] / np.linalg.norm(along, axis=1, keepdims=True)
    return ((section[:, None] - lines[:, 0]) * normals).sum(-1)


def crossings(segment: Reals, others: Reals) -> tuple[Indices, Reals]:
    """Which of the others a segment meets, and where."""
    step, steps = segment[1] - segment[0], others[:, 1] - others[:, 0]
    offsets = others[:, 0] - segment[0]
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = np.array([cross(offsets, steps), cross(offsets, step)]) / cross(step, steps)
    met = np.flatnonzero((abs(shares - 0.5) <= 0.5).all(axis=0))
    return met, segment[0] + shares[0, met, None] * step


def self_crossings(polygon: Reals) -> Reals:
    """(n, 2): where sides that are not neighbours meet."""
    sides = segments_of(np.vstack([polygon, polygon[:1]]))
    found = [crossings(side, sides[n + 2 : None if n else -1])[1] for n, side in enumerate(sides)]
    return np.concatenate(found)


def runs(ring: Reals, flags: Flags) -> Iterator[tuple[np.bool_, Reals]]:
    """A closed chain in stretches whose sides have the same flag."""
    start = int((flags != np.roll(flags, 1)).argmax())
    for flag, sides in groupby(np.roll(np.arange(len(flags)), -start), flags.__getitem__):
        numbers = list(sides)
        yield flag, ring[[*numbers, numbers[-1] + 1]]


def polygon_area_and_moment(polygon: Reals) -> tuple[float, float]:
    """∫dA and ∫r dA over a polygon."""
    following = np.roll(polygon, -1, axis=0)
    twice = cross(polygon, following)
    return abs(twice.sum()) / 2, float(abs(twice @ (polygon[:, 0] + following[:, 0]))) / 6
