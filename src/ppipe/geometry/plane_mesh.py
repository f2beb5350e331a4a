"""Triangles that fill a polygon, fine near chosen points."""

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.geometry.gmsh_session import gmsh, gmsh_session

_GRADING = 0.7  # growth of the size with the distance: neighbours differ by less than twice
_TRIANGLE = 2  # gmsh's number
_OPTIONS = {
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.LcIntegrationPrecision": 1e-3,
}


def triangulate(outline: Reals, sizes: Reals, largest: float) -> tuple[Reals, Indices]:
    """Points (n, 2) and triangles (t, 3). `sizes` are those wanted at the outline's corners."""
    corners = (outline[:, 0] + 1j * outline[:, 1]) / largest
    at_corners = sizes / largest

    def size(dimension: int, tag: int, x: float, y: float, z: float, proposed: float) -> float:
        return min(1.0, (at_corners + _GRADING * abs(corners - complex(x, y))).min())

    with gmsh_session(_OPTIONS):
        shape, mesh = gmsh.model.geo, gmsh.model.mesh
        tags = [shape.addPoint(corner.real, corner.imag, 0) for corner in corners]
        lines = [shape.addLine(*ends) for ends in zip(tags, [*tags[1:], tags[0]], strict=True)]
        shape.addPlaneSurface([shape.addCurveLoop(lines)])
        shape.synchronize()
        mesh.setSizeCallback(size)
        try:
            mesh.generate(2)
        finally:
            mesh.removeSizeCallback()
        nodes, coordinates, _ = mesh.getNodes()
        _, corner_nodes = mesh.getElementsByType(_TRIANGLE)
    used, triangles = np.unique(corner_nodes, return_inverse=True)
    order = np.argsort(nodes)
    points = coordinates.reshape(-1, 3)[order[np.searchsorted(nodes, used, sorter=order)], :2]
    return points * largest, triangles.reshape(-1, 3)
