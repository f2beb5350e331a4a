"""A polygon of many sides as a few lines, arcs and splines, for CAD."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import BSpline, make_lsq_spline

from ppipe.arrays import Flags, Reals
from ppipe.geometry.planar import cross, distance_to, lengths_along, point_at

_CORNER = np.radians(32)  # a sharper bend is a true corner, which a spline would round off
_SAMPLES_PER_SIDE = 8  # so that a curve is held to the chain between its corners too
_SAMPLES = 100  # more, spread evenly, so that long sides are held as closely as short ones
_MOST_SPANS = 4  # CAD kernels cut longer splines slowly, and misjudge their volume


@dataclass(frozen=True)
class CadCurve:
    """A line (two points), an arc (through three), or a cubic B-spline (its poles)."""

    points: Reals
    trace: Reals  # a chain that follows it closely
    knots: Reals | None = None  # of a spline, each as often as it counts


def smooth_outline(polygon: Reals, tolerance: float) -> list[CadCurve]:
    """Curves from corner to corner, each within `tolerance` of the polygon."""
    leaving = np.roll(polygon, -1, axis=0) - polygon
    sharp = _is_sharp(np.roll(leaving, 1, axis=0), leaving)
    if sharp.sum() < 2:
        sharp[[0, len(polygon) // 2]] = True
    corners = np.flatnonzero(sharp)
    twice = np.vstack([polygon, polygon])
    runs = pairwise([*corners, corners[0] + len(polygon)])
    return [curve for start, end in runs for curve in _curves(twice[start : end + 1], tolerance)]


def smooth_chain(chain: Reals, tolerance: float) -> list[CadCurve]:
    """Curves from the chain's start to its end, each within `tolerance` of it."""
    steps = np.diff(chain, axis=0)
    corners = [0, *np.flatnonzero(_is_sharp(steps[:-1], steps[1:])) + 1, len(steps)]
    return [curve for a, b in pairwise(corners) for curve in _curves(chain[a : b + 1], tolerance)]


def _is_sharp(arriving: Reals, leaving: Reals) -> Flags:
    bends = abs(np.arctan2(cross(arriving, leaving), np.vecdot(arriving, leaving)))
    # The axis and the flat and cylindrical faces stay exact: they are what a part is held by.
    square = (abs(np.hstack([arriving, leaving])) < 1e-9).any(axis=1)
    return np.asarray((bends > _CORNER) | square)


def _curves(chain: Reals, tolerance: float) -> list[CadCurve]:
    ends = chain[[0, -1]]
    if distance_to(chain, ends[None]).max() <= tolerance / 2:
        return [CadCurve(ends, ends)]
    along = lengths_along(chain)
    places = np.union1d(
        np.linspace(along[:-1], along[1:], _SAMPLES_PER_SIDE, endpoint=False),
        np.linspace(0, along[-1], _SAMPLES),
    )
    samples = point_at(chain, along, places)
    if arc := _arc(chain, samples, tolerance):
        return [arc]
    if spline := _spline(chain, places, samples, tolerance):
        return _in_pieces(spline)
    middle = len(chain) // 2
    return _curves(chain[: middle + 1], tolerance) + _curves(chain[middle:], tolerance)


def _arc(chain: Reals, samples: Reals, tolerance: float) -> CadCurve | None:
    points = chain[[0, len(chain) // 2, -1]]
    chords = points[1:] - points[0]
    if abs(cross(chords[0], chords[1])) < tolerance**2:
        return None
    centre = points[0] + np.linalg.solve(chords, np.vecdot(chords, chords) / 2)
    radius, distances = np.linalg.norm(points[0] - centre), np.hypot(*(samples - centre).T)
    if abs(distances - radius).max() > tolerance:
        return None
    return CadCurve(points, centre + (samples - centre) * (radius / distances)[:, None])


def _spline(chain: Reals, places: Reals, samples: Reals, tolerance: float) -> BSpline | None:
    """A fitted spline, halving each span that strays. None if the spans run out of samples."""
    # Each sample stands for the length around it, so that no volume is gained or lost.
    weights = np.sqrt(np.gradient(places))
    weights[[0, -1]] = 1e4 * weights.max()
    breaks = places[[0, -1]]
    while np.histogram(places, breaks)[0].min() >= 2:
        knots = np.r_[[breaks[0]] * 3, breaks, [breaks[-1]] * 3]
        poles = make_lsq_spline(places, samples, knots, w=weights).c
        poles[[0, -1]] = chain[[0, -1]]
        dense = np.union1d(places, (places[1:] + places[:-1]) / 2)
        trace = BSpline(knots, poles, 3)(dense)
        errors = np.linalg.norm(trace - point_at(samples, places, dense), axis=1)
        if errors.max() <= tolerance:
            return BSpline(knots, poles, 3)
        strays = np.histogram(dense[errors > tolerance], breaks)[0] > 0
        breaks = np.union1d(breaks, ((breaks[1:] + breaks[:-1]) / 2)[strays])
    return None


def _in_pieces(spline: BSpline) -> list[CadCurve]:
    """Exactly the same curve."""
    breaks = np.unique(spline.t)
    count = -(-(len(breaks) - 1) // _MOST_SPANS)
    ends = breaks[np.linspace(0, len(breaks) - 1, count + 1).round().astype(int)]
    for cut in ends[1:-1]:
        spline = spline.insert_knot(cut, 2)
    pieces = []
    for start, end in pairwise(ends):
        inner = spline.t[(spline.t > start) & (spline.t < end)]
        first = np.searchsorted(spline.t, start, "right") - 4
        poles, knots = (
            spline.c[first : first + len(inner) + 4],
            np.r_[[start] * 4, inner, [end] * 4],
        )
        pieces.append(CadCurve(poles, spline(np.linspace(start, end, 12 * _MOST_SPANS)), knots))
    return pieces
