"""What each node of the design region sees of the wall φ = 0."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ppipe.arrays import Flags, Indices, Reals
from ppipe.geometry.wedge import Wedge

_NEIGHBOURS = 32  # points on the wall
_REACH = 1.2  # along the wall, in cells
_OPPOSED = -0.6  # walls face each other when their normals' product is below this


class NearestWall(NamedTuple):
    """By node. One that is held, or outside the design region, sees no wall."""

    extension: sparse.csr_array  # gives it a field's mean over the wall nearest to it
    distance: Reals
    far: Flags  # neither it nor a neighbour is in a cut cell
    width: Reals  # of the solid or the gap that it lies in; infinite unless two walls are near


def nearest_wall(wedge: Wedge, phi: Reals) -> NearestWall:
    count, edges = len(phi), wedge.design_edges
    edges = edges[(wedge.twin[edges] == edges).all(axis=1)]
    ends = edges[(phi[edges] < 0).sum(axis=1) == 1]
    (distance, width), far = np.full((2, count), np.inf), np.zeros(count, bool)
    if not len(ends):
        return NearestWall(sparse.eye_array(count, format="csr"), distance, far, width)
    shares, starts = phi[ends[:, ::-1]] / np.diff(phi[ends]) * [1, -1], 2 * np.arange(len(ends) + 1)
    on_wall = sparse.csr_array((shares.ravel(), ends.ravel(), starts), (len(ends), count))

    free = np.flatnonzero(wedge.design_nodes & ~wedge.held_nodes)
    places, crossings = wedge.points[wedge.twin[free]], on_wall @ wedge.points
    ranks = list(range(1, min(_NEIGHBOURS, len(ends)) + 1))
    distances, nearest = KDTree(crossings).query(places, ranks)
    weights = np.exp((distances[:, :1] ** 2 - distances**2) / (_REACH * wedge.size) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    entries = (weights.ravel(), (free.repeat(len(ranks)), nearest.ravel()))
    extension = sparse.csr_array(entries, (count, len(ends))) @ on_wall

    normals = on_wall @ _rises(wedge.points, edges, phi)
    normals = (normals / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300))[nearest]
    heights = np.einsum("nkx,nkx->nk", places[:, None] - crossings[nearest], normals)
    opposed = np.einsum("nkx,nx->nk", normals, normals[:, 0]) < _OPPOSED
    opposed &= heights * np.sign(phi[free, None]) > distances / 2
    distance[free] = distances[:, 0]
    width[free] = abs(heights[:, 0]) + np.where(opposed, distances, np.inf).min(axis=1)

    at_wall, near = np.zeros((2, count), bool)
    at_wall[ends] = True
    near[edges[at_wall[edges].any(axis=1)]] = True
    far[free] = ~near[wedge.twin[free]]
    return NearestWall(extension, distance, far, width)


def _rises(points: Reals, edges: Indices, phi: Reals) -> Reals:
    """At each node, roughly the direction of ∇φ."""
    along = points[edges[:, 1]] - points[edges[:, 0]]
    rises = np.zeros_like(points)
    np.add.at(rises, edges.T, along * np.diff(phi[edges]) / (along**2).sum(axis=1, keepdims=True))
    return rises
