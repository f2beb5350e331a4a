"""Steps that move φ's level sets in parallel with the wall, so that φ stays a distance from it.

A plain step is a smooth field, which can flatten φ and open a sealed pocket inside a ring, unseen
and unopposed. When a wall reaches that pocket the response jumps, and an optimizer stops there.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ppipe.arrays import Indices, Reals
from ppipe.geometry.wedge import Wedge

_NEIGHBOURS = 20
_REACH = 0.7  # along the wall, in cells


class Parallel(NamedTuple):
    extension: sparse.csr_array  # gives each node a field's value at the wall nearest to it
    far: Indices  # the nodes that no wall is near
    distance: Reals  # theirs from the wall


def parallel_to_wall(wedge: Wedge, phi: Reals) -> Parallel:
    count, edges = len(phi), wedge.design_edges
    ends = edges[(phi[edges] < 0).sum(axis=1) == 1]
    if not len(ends):
        return Parallel(sparse.eye_array(count, format="csr"), np.empty(0, int), np.empty(0))
    shares = phi[ends[:, ::-1]] / np.diff(phi[ends]) * [1, -1]
    starts = 2 * np.arange(len(ends) + 1)
    on_wall = sparse.csr_array((shares.ravel(), ends.ravel(), starts), (len(ends), count))

    free = np.flatnonzero(wedge.design_nodes & ~wedge.held_nodes)
    ranks = list(range(1, min(_NEIGHBOURS, len(ends)) + 1))
    distances, nearest = KDTree(on_wall @ wedge.points).query(wedge.points[wedge.twin[free]], ranks)
    weights = np.exp((distances[:, :1] ** 2 - distances**2) / (_REACH * wedge.size) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    entries = (weights.ravel(), (free.repeat(len(ranks)), nearest.ravel()))
    extension = sparse.csr_array(entries, (count, len(ends))) @ on_wall

    at_wall, near = np.zeros((2, count), bool)
    at_wall[ends] = True
    near[wedge.twin[edges[at_wall[edges].any(axis=1)]]] = True
    far = ~near[wedge.twin[free]]
    return Parallel(extension, free[far], distances[far, 0])
