"""Exact moments of pieces of cells."""

from functools import cache

import numpy as np
from skfem.quadrature import get_quadrature
from skfem.refdom import RefLine, RefTet, RefTri

from ppipe.arrays import Indices, Reals
from ppipe.cutfem.clipping import Pieces
from ppipe.cutfem.monomials import monomials, position
from ppipe.linalg.compiled import njit


@cache
def simplex_rule(corners: int) -> tuple[Reals, Reals]:
    """Barycentric points (n, corners) and weights that sum to one, exact to degree 5."""
    shape, order = {2: (RefLine, 5), 3: (RefTri, 5), 4: (RefTet, 6)}[corners]
    points, weights = get_quadrature(shape, order)
    return np.ascontiguousarray(np.vstack([1 - points.sum(0), points]).T), weights / weights.sum()


@cache
def _recurrence(degree: int) -> tuple[Indices, Indices]:
    """Monomials of all degrees in a row, each as an earlier one times a coordinate."""
    earlier, coordinate, start = [0], [0], 0
    for level in range(1, degree + 1):
        earlier += [start + position(*monomial[:-1]) for monomial in monomials(level)]
        coordinate += [monomial[-1] for monomial in monomials(level)]
        start += len(monomials(level - 1))
    return np.array(earlier, np.uint32), np.array(coordinate, np.uint32)


def moments(pieces: Pieces, owners: int, degree: int) -> Reals:
    """(owners, monomials): each monomial of `degree`, summed over an owner's weighted pieces."""
    total = np.zeros((owners, len(monomials(degree))))
    _integrate(*pieces, *simplex_rule(pieces.corners.shape[1]), *_recurrence(degree), total)
    return total


_BATCH = 64  # pieces side by side, so that the inner loops vectorize


@njit(cache=True, fastmath=True)
def _integrate(
    owner: Indices,
    corners: Reals,
    weight: Reals,
    points: Reals,
    point_weights: Reals,
    earlier: Indices,
    coordinate: Indices,
    total: Reals,
) -> None:
    wanted, width = total.shape[1], corners.shape[1]
    first_wanted = len(earlier) - wanted
    batch, place = np.zeros((width, 4, _BATCH)), np.empty((4, _BATCH))
    values, sums = np.empty((first_wanted, _BATCH)), np.empty((wanted, _BATCH))
    for start in range(0, len(owner), _BATCH):
        count = min(_BATCH, len(owner) - start)
        for piece in range(count):
            for corner in range(width):
                for axis in range(4):
                    batch[corner, axis, piece] = corners[start + piece, corner, axis]
        sums[:] = 0.0
        for point in range(len(points)):
            place[:] = 0.0
            for corner in range(width):
                share = points[point, corner]
                for axis in range(4):
                    for piece in range(count):
                        place[axis, piece] += share * batch[corner, axis, piece]
            values[0] = point_weights[point]
            for monomial in range(1, len(earlier)):
                lower, factor = values[earlier[monomial]], place[coordinate[monomial]]
                if monomial < first_wanted:
                    target = values[monomial]
                    for piece in range(count):
                        target[piece] = lower[piece] * factor[piece]
                else:
                    target = sums[monomial - first_wanted]
                    for piece in range(count):
                        target[piece] += lower[piece] * factor[piece]
        for piece in range(count):
            for monomial in range(wanted):
                total[owner[start + piece], monomial] += (
                    weight[start + piece] * sums[monomial, piece]
                )
