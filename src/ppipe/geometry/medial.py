"""The line along the middle of a channel or a wall of any shape."""

import numpy as np
import scipy  # loads a subpackage at its first use, which keeps `ppipe check` quick
import shapely

from ppipe.arrays import Reals

_MOST_SAMPLES = 4000  # keeps the Voronoi diagram quick, however narrow a channel is


def middle_lines(shape: shapely.Geometry, starts: Reals, ends: Reals, detail: float) -> list[Reals]:
    """A chain from each start to near its end, through the shape's medial axis."""
    spacing = max(detail, shape.length / _MOST_SAMPLES)
    samples = np.unique(shapely.get_coordinates(shapely.segmentize(shape, spacing)), axis=0)
    diagram = scipy.spatial.Voronoi(samples)
    nodes, links = diagram.vertices, np.array(diagram.ridge_vertices)
    inside = np.append(shapely.contains_xy(shape, *nodes.T), False)  # −1 is at infinity
    links = links[inside[links].all(axis=1)]
    if not len(links):
        return [np.array([start, start]) for start in starts]
    clearance = scipy.spatial.KDTree(samples).query(nodes[links].mean(axis=1))[0]
    costs = np.linalg.norm(np.diff(nodes[links], axis=1)[:, 0], axis=1) / clearance + 1e-12
    graph = scipy.sparse.csr_array((costs, tuple(links.T)), shape=(len(nodes),) * 2)
    used, lines = np.unique(links), []
    for start, end in zip(starts, ends, strict=True):
        first = used[np.linalg.norm(nodes[used] - start, axis=1).argmin()]
        cost, before = scipy.sparse.csgraph.dijkstra(
            graph, directed=False, indices=first, return_predecessors=True
        )
        reached = np.flatnonzero(np.isfinite(cost))
        path = [reached[np.linalg.norm(nodes[reached] - end, axis=1).argmin()]]
        while path[-1] != first:
            path.append(before[path[-1]])
        line = shapely.LineString([start, *nodes[path[::-1]]])
        lines.append(shapely.get_coordinates(shapely.simplify(line, detail / 4)))
    return lines
