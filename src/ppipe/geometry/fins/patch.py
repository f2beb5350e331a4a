"""A flank as CAD knows surfaces: a cubic B-spline in x, y and z. All is in millimetres."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.sparse.linalg import spsolve

from ppipe.arrays import Reals
from ppipe.errors import ShapeError
from ppipe.geometry.bsplines import DEGREE
from ppipe.geometry.fins.flank import Flank
from ppipe.units import MM_PER_M

_FIRST_SPANS = 12  # each way: about as many as the flank has itself
_SHORTEST_SPAN = 1 / 200  # of the whole: a shorter one would hold too few samples
_MOST_POLES = 4000  # they take 1 MB of the file for each slit
_SAMPLES = 46368  # a Fibonacci number, for a lattice that no straight crease slips through
_EDGE_SAMPLES = 2000  # about twice as close as the lattice's, since a fit strays most there
_OVERHANG = 0.01  # of the section's size, so that a smoothed outline still lies on the patch
_FAIRING = 1e-3  # enough to carry the patch on beyond the section, too little to move it within


@dataclass(frozen=True, eq=False)
class Patch:
    """A B-spline surface whose parameters are r and z, over a rectangle around the section."""

    breaks: tuple[Reals, ...]  # the ends of its spans, in r and in z
    poles: Reals  # (by r, by z, 3)
    errors: Reals  # its distance from the flank, at the same r and z, at points all over it

    @property
    def error(self) -> float:
        return float(self.errors.max())


def fitted_patch(flank: Flank, tolerance: float) -> Patch:
    """A flank's patch, whose spans are halved while they stray by more than `tolerance`."""
    section = _points_all_over(shapely.Polygon(flank.layout.outline() * MM_PER_M))
    angles = flank.angles(section / MM_PER_M)
    if angles.max() >= flank.layout.wedge_angle:
        raise ShapeError("A fin's two flanks meet, so they do not bound a solid.")
    places = section[:, :1] * np.column_stack([np.cos(angles), np.sin(angles)])
    overhang = _OVERHANG * np.ptp(section, axis=0)
    low, high = section.min(axis=0) - overhang, section.max(axis=0) + overhang
    patch = _least_squares(tuple(np.linspace(low, high, _FIRST_SPANS + 1).T), section, places)
    while finer := _finer(patch.breaks, section[patch.errors > tolerance]):
        fits = (_least_squares(breaks, section, places) for breaks in finer)
        patch = min(fits, key=lambda fit: np.linalg.norm(fit.errors, 8))
    return patch


def _points_all_over(area: shapely.Polygon) -> Reals:
    low, high = np.reshape(area.bounds, (2, 2))
    lattice = np.outer(np.arange(_SAMPLES), [1 / _SAMPLES, (np.sqrt(5) - 1) / 2]) % 1
    points = low + (high - low) * lattice
    edge = shapely.segmentize(area.exterior, area.length / _EDGE_SAMPLES)
    return np.vstack([points[shapely.contains_xy(area, points)], shapely.get_coordinates(edge)])


def _finer(breaks: tuple[Reals, ...], strays: Reals) -> list[tuple[Reals, ...]]:
    """Breaks with the spans halved that hold those points: in r, or in z."""
    found = []
    for axis, old in enumerate(breaks):
        is_long = np.diff(old) / 2 > _SHORTEST_SPAN * np.ptp(old)
        halved = is_long & (np.histogram(strays[:, axis], old)[0] > 0)
        new = list(breaks)
        new[axis] = np.union1d(old, (old[:-1] + old[1:])[halved] / 2)
        if halved.any() and np.prod([len(each) + DEGREE - 1 for each in new]) <= _MOST_POLES:
            found.append(tuple(new))
    return found


def _least_squares(breaks: tuple[Reals, ...], section: Reals, places: Reals) -> Patch:
    """The patch nearest to `places`, which are x and y at the points of `section`."""
    knots = [np.pad(each, DEGREE, "edge") for each in breaks]
    radii, heights = (np.convolve(each[1:-1], np.ones(DEGREE) / DEGREE, "valid") for each in knots)
    by_r, by_z = map(BSpline.design_matrix, section.T, knots, [DEGREE] * 2)
    to_rows = sparse.kron(sparse.eye_array(len(radii)), np.ones((1, len(heights))))
    to_columns = sparse.kron(np.ones((1, len(radii))), sparse.eye_array(len(heights)))
    basis = (by_r @ to_rows).multiply(by_z @ to_columns)
    fairing = sparse.kronsum(_bending(heights), _bending(radii))
    poles = spsolve(sparse.csc_array(basis.T @ basis + _FAIRING * fairing), basis.T @ places)
    errors = np.linalg.norm(basis @ poles - places, axis=1)
    poles = np.column_stack([poles, np.tile(heights, len(radii))])  # so z is its own parameter
    return Patch(breaks, poles.reshape(len(radii), len(heights), 3), errors)


def _bending(places: Reals) -> sparse.csr_array:
    """The quadratic form of how far each pole is off the line between its neighbours."""
    steps = np.diff(places)[:, None]
    slopes = np.diff(np.eye(len(places)), axis=0) / steps
    bends = np.diff(slopes, axis=0) / (1 / steps[:-1] + 1 / steps[1:])
    return sparse.csr_array(bends.T @ bends)
