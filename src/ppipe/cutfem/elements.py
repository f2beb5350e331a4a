"""Quadratic stiffness and mass matrices of any piece of a cell, from its moments of degree 4."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.cutfem.monomials import BASIS, BASIS_FACTOR, lowering, position
from ppipe.linalg.compiled import njit

PACKED = 55  # entries in the lower triangle of a 10 × 10 matrix
ROWS, COLUMNS = (index.astype(np.uint32) for index in np.tril_indices(10))
FACTOR = BASIS_FACTOR[ROWS] * BASIS_FACTOR[COLUMNS]
_FOUR = np.hstack([BASIS[ROWS], BASIS[COLUMNS]])
MASS_MOMENT = np.array([position(*factors) for factors in _FOUR], np.uint32)
# ∇(λiλj)·∇(λkλl) has four terms, each a product λλ times an entry ∇λ·∇λ of the metric.
_TERMS = np.array([(0, 2, 1, 3), (0, 3, 1, 2), (1, 2, 0, 3), (1, 3, 0, 2)])
TERM_MOMENT = np.array([[position(*f[t[:2]]) for t in _TERMS] for f in _FOUR], np.uint32)
TERM_METRIC = np.array([[4 * f[t[2]] + f[t[3]] for t in _TERMS] for f in _FOUR], np.uint32)


def second_moments(fourth: Reals) -> Reals:
    return fourth @ (lowering(3) @ lowering(2))


def element_matrices(fourth: Reals, metric: Reals) -> Reals:
    """(n, 2, PACKED): ∫∇q·∇p and ∫qp, from moments (n, 35) and metrics ∇λ_a·∇λ_b (n, 4, 4).

    With a surface's moments and tangential metric, they are the forms on that surface.
    """
    matrices = np.empty((len(fourth), 2, PACKED))
    _fill(fourth, second_moments(fourth), metric.reshape(-1, 16), matrices)
    return matrices


def tangential(metric: Reals, normal: Reals) -> Reals:
    """The metric within a plane, whose unit normal n is given as ∇λ_a·n (n, 4)."""
    return metric - normal[:, :, None] * normal[:, None, :]


@njit(cache=True, fastmath=True)
def _fill(fourth: Reals, second: Reals, metric: Reals, matrices: Reals) -> None:
    for piece in range(len(fourth)):
        for entry in range(PACKED):
            total = 0.0
            for term in range(4):
                moment, pair = TERM_MOMENT[entry, term], TERM_METRIC[entry, term]
                total += second[piece, moment] * metric[piece, pair]
            matrices[piece, 0, entry] = FACTOR[entry] * total
            matrices[piece, 1, entry] = FACTOR[entry] * fourth[piece, MASS_MOMENT[entry]]
