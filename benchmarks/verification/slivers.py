"""A duct whose walls pass just beyond planes of mesh nodes, and so leave slivers of air."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigvalsh

from benchmarks.verification.boxes import box, cut
from benchmarks.verification.ducts import FREQUENCY, SIDE, THICK_AIR, Duct, duct_error
from ppipe.acoustics.rig import form_coefficients

_BRICKS = 4
# Walls along the cells' faces, through their edges, and across their corners.
NORMALS = ((0, 1, 0), (0, 1, 1), (1, 1, -1))
_CONDITION_LIMIT = 1e16  # beyond it, a matrix is singular in double precision


class Sliver(NamedTuple):
    condition: float  # of the definite matrix that the fast sweep factorizes
    scaled_condition: float  # with its diagonal scaled to one, which is what Cholesky feels
    error: float


@cache
def sliver(depth, ghost_penalty):
    """The worst over the walls' directions, for slivers of `depth` cells."""
    space, results = box([SIDE] * 3, [_BRICKS] * 3), []
    definite = abs(form_coefficients(THICK_AIR, np.array([FREQUENCY]))[0])
    for normal in NORMALS:
        duct = Duct(normal, (1 + depth) * SIDE / _BRICKS / np.linalg.norm(normal))
        _, pencil = cut(space, duct.level_set(space.points), ghost_penalty)
        matrix = pencil.combined(definite).toarray()
        scale = 1 / np.sqrt(abs(np.diag(matrix)))
        conditions = _condition(matrix), _condition(matrix * np.outer(scale, scale))
        results.append((*conditions, duct_error(duct, space, ghost_penalty)))
    return Sliver(*np.max(results, axis=0).tolist())


def _condition(matrix):
    least, *_, greatest = eigvalsh(matrix)
    return greatest / least if least > greatest / _CONDITION_LIMIT else np.inf
