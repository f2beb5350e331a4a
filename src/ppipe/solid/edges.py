"""Open edges of a triangle mesh, and the chains and loops that they form."""

import numpy as np

from ppipe.arrays import Indices
from ppipe.solid.triangles import Triangles


def open_edges(mesh: Triangles) -> Indices:
    """The directed edges that no triangle runs the other way."""
    edges = mesh.edges()
    weights = np.array([len(mesh.points), 1])
    return edges[~np.isin(edges @ weights, edges[:, ::-1] @ weights, assume_unique=True)]


def chains(edges: Indices) -> list[Indices]:
    """The vertices along each run of edges. A loop does not repeat its first."""
    following = dict(edges.tolist())
    starts = np.setdiff1d(edges[:, 0], edges[:, 1]).tolist()
    found = []
    while following:
        chain = [starts.pop() if starts else next(iter(following))]
        while (vertex := following.pop(chain[-1], chain[0])) != chain[0]:
            chain.append(vertex)
        found.append(np.array(chain))
    return found
