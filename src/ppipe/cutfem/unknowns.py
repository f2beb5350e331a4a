"""Number the unknowns of the active cells, in the order in which they are eliminated."""

import numpy as np

from ppipe.arrays import Flags, Indices
from ppipe.cutfem.space import Space
from ppipe.linalg.compiled import njit
from ppipe.linalg.dissection import elimination_order


def number_unknowns(
    space: Space, active: Flags, open_faces: Flags, ghost_faces: Indices, seal: bool
) -> tuple[Indices, Indices]:
    """Each cell's unknowns (cells, 10), −1 if it is inactive, and the fronts that they form.

    With `seal`, cells share an unknown only if open faces around its node join them. The two
    sides of a wall thinner than a cell then get their own, and nothing leaks through it.
    """
    if seal:
        pairs = space.near.cell[open_faces], space.far.cell[open_faces]
        labels = _join(space.dofs, *pairs, space.tied)
    else:
        labels = space.dofs
    near, far = space.near.cell[ghost_faces], space.far.cell[ghost_faces]
    # A ghost face counts as an element in the lower leaf of its two cells.
    lowest = space.leaf.copy()
    np.minimum.at(lowest, near, space.leaf[far])
    np.minimum.at(lowest, far, space.leaf[near])
    unknowns, first_leaf, last_leaf = _compact(labels, active, lowest, space.leaf)
    number, fronts = elimination_order(first_leaf, last_leaf, space.depth)
    return np.append(number, np.int32(-1))[unknowns], fronts


@njit(cache=True, inline="always")
def _root(parent: Indices, slot: int) -> int:
    while parent[slot] != slot:
        parent[slot] = parent[parent[slot]]
        slot = parent[slot]
    return slot


@njit(cache=True)
def _join(dofs: Indices, near: Indices, far: Indices, tied: bool) -> Indices:
    parent = np.arange(dofs.size).astype(np.int32)
    for cell in range(len(dofs) if tied else 0):
        for i in range(10):
            for j in range(i):
                if dofs[cell, i] == dofs[cell, j]:
                    parent[10 * cell + i] = 10 * cell + j
    for face in range(len(near)):
        a, b = near[face], far[face]
        for i in range(10):
            for j in range(4) if i < 4 else range(4, 10):
                if dofs[a, i] == dofs[b, j]:
                    parent[_root(parent, 10 * a + i)] = _root(parent, 10 * b + j)
    for slot in range(dofs.size):
        parent[slot] = _root(parent, slot)
    return parent.reshape(dofs.shape)


@njit(cache=True)
def _compact(
    labels: Indices, active: Flags, lowest: Indices, leaf: Indices
) -> tuple[Indices, Indices, Indices]:
    number = np.full(labels.size, -1, np.int32)
    unknowns = np.full(labels.shape, -1, np.int32)
    first, last = np.empty(labels.size, np.int64), np.empty(labels.size, np.int64)
    count = 0
    for cell in np.flatnonzero(active):
        for local in range(10):
            label = labels[cell, local]
            if number[label] < 0:
                number[label], first[count], last[count] = count, lowest[cell], leaf[cell]
                count += 1
            unknown = unknowns[cell, local] = number[label]
            first[unknown] = min(first[unknown], lowest[cell])
            last[unknown] = max(last[unknown], leaf[cell])
    return unknowns, first[:count], last[:count]
