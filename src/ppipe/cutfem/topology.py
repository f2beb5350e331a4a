"""Which cells share each edge and each face of a mesh of tetrahedra."""

from typing import NamedTuple

import numpy as np

from ppipe.arrays import Flags, Indices
from ppipe.cutfem.monomials import BASIS, FACE_VERTICES


class Sides(NamedTuple):
    """Faces, each as one of its cells and that cell's vertex opposite it."""

    cell: Indices
    opposite: Indices

    def only(self, chosen: Flags | Indices) -> "Sides":
        return Sides(self.cell[chosen], self.opposite[chosen])


def joined(*parts: Sides) -> Sides:
    return Sides(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def quadratic_dofs(tetrahedra: Indices) -> Indices:
    """(cells, 10): the nodes' own numbers, then one for each edge.

    An edge whose two ends are one node has that node's number.
    """
    count, ends = int(tetrahedra.max()) + 1, tetrahedra[:, BASIS[4:]].astype(np.int64)
    low, high = np.minimum(ends[..., 0], ends[..., 1]), np.maximum(ends[..., 0], ends[..., 1])
    edges = count + np.unique(low * count + high, return_inverse=True)[1].reshape(low.shape)
    return np.hstack([tetrahedra, np.where(low == high, low, edges)]).astype(np.int32)


def face_keys(faces: Indices, nodes: int) -> Indices:
    """One number for each face (n, 3), in any order of its vertices, for up to 2.6e6 nodes."""
    a, b, c = faces.T.astype(np.uint64)
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    return (low * np.uint64(nodes) + (a + b + c - low - high)) * np.uint64(nodes) + high


def paired_sides(tetrahedra: Indices, nodes: int) -> tuple[Sides, Sides, Sides]:
    """The inner faces from their two cells, then the boundary faces, in the order of their keys."""
    keys = face_keys(tetrahedra[:, FACE_VERTICES].reshape(-1, 3), nodes)
    order = np.argsort(keys, kind="stable")
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    alone = np.ones(len(keys), bool)
    alone[shared] = alone[shared + 1] = False
    near, far, boundary = (Sides(*np.divmod(order[at], 4)) for at in (shared, shared + 1, alone))
    return near, far, boundary
