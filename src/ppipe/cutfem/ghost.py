"""The ghost penalty, which ties a cut cell's polynomial to its neighbours'.

On each face it is ∫ h·[∂n p][∂n q] + h³/4·[∂n² p][∂n² q], with h the harmonic mean of the two
cells' heights. That scales like the stiffness, so its weight has no unit, and it vanishes only if
the two quadratics are one. It takes the place of the paper's equation 6.5.
"""

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.cutfem.monomials import BASIS, BASIS_FACTOR, BASIS_OF_PAIR, FACE_VERTICES
from ppipe.cutfem.space import Space
from ppipe.linalg.compiled import njit

_PATCH = 14  # unknowns of two cells that share a face


def ghost_penalty(
    space: Space, unknowns: Indices, faces: Indices, weight: float
) -> tuple[Indices, Reals]:
    """Unknowns (n, 14) and packed matrices (n, 1, 105) for some of the space's inner faces."""
    near, far = space.near.only(faces), space.far.only(faces)
    area, near_normal = space.area_and_normal(near)
    patches = np.empty((len(faces), _PATCH), np.int32)
    matrices = np.empty((len(faces), 1, _PATCH * (_PATCH + 1) // 2))
    far_normal = space.area_and_normal(far)[1]
    arguments = (*near, near_normal, *far, far_normal, weight * area)
    _fill(space.tetrahedra, unknowns, *arguments, patches, matrices)
    return patches, matrices


@njit(cache=True, fastmath=True)
def _fill(
    tetrahedra: Indices,
    unknowns: Indices,
    near: Indices,
    near_tip: Indices,
    near_normal: Reals,
    far: Indices,
    far_tip: Indices,
    far_normal: Reals,
    weight: Reals,
    patches: Indices,
    matrices: Reals,
) -> None:
    jumps = np.empty((5, _PATCH))
    slot, in_near = np.empty(10, np.int64), np.empty(4, np.int64)
    for face in range(len(near)):
        a, b = near[face], far[face]
        for vertex in FACE_VERTICES[far_tip[face]]:
            for other in range(4):
                if tetrahedra[a, other] == tetrahedra[b, vertex]:
                    in_near[vertex] = other
        added = 10
        for local in range(10):
            i, j = BASIS[local, 0], BASIS[local, 1]
            patches[face, local] = unknowns[a, local]
            if i == far_tip[face] or j == far_tip[face]:
                slot[local], patches[face, added] = added, unknowns[b, local]
                added += 1
            else:
                slot[local] = BASIS_OF_PAIR[in_near[i], in_near[j]]

        # Rows 0 to 3: the slope's jump at the near cell's vertices. Row 4: the curvature's.
        # The two normals point inward, so slopes add and curvatures subtract.
        jumps[:] = 0.0
        for other in range(4):
            for vertex in FACE_VERTICES[near_tip[face]]:
                jumps[vertex, BASIS_OF_PAIR[vertex, other]] += 2 * near_normal[face, other]
            for vertex in FACE_VERTICES[far_tip[face]]:
                jumps[in_near[vertex], slot[BASIS_OF_PAIR[vertex, other]]] += (
                    2 * far_normal[face, other]
                )
        for local in range(10):
            i, j, factor = BASIS[local, 0], BASIS[local, 1], 2 * BASIS_FACTOR[local]
            jumps[4, local] += factor * near_normal[face, i] * near_normal[face, j]
            jumps[4, slot[local]] -= factor * far_normal[face, i] * far_normal[face, j]
        # ∫ of two linear functions over a triangle is area/12·(Σ products + product of sums).
        for column in range(_PATCH):
            total = jumps[0, column] + jumps[1, column] + jumps[2, column] + jumps[3, column]
            jumps[near_tip[face], column] = total

        height = 2 / (near_normal[face, near_tip[face]] + far_normal[face, far_tip[face]])
        first, second = weight[face] * height / 12, weight[face] * height**3 / 4
        entry = 0
        for row in range(_PATCH):
            for column in range(row + 1):
                slopes = 0.0
                for vertex in range(4):
                    slopes += jumps[vertex, row] * jumps[vertex, column]
                matrices[face, 0, entry] = (
                    first * slopes + second * jumps[4, row] * jumps[4, column]
                )
                entry += 1
