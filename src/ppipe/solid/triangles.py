"""Solids to and from plain arrays of triangles, in millimetres."""

from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold, Mesh64
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ppipe.arrays import Indices, Reals


@dataclass(frozen=True)
class Triangles:
    """An indexed triangle mesh whose normals point out of the solid."""

    points: Reals  # (n, 3), mm
    corners: Indices  # (m, 3)

    @classmethod
    def of(cls, solid: Manifold) -> "Triangles":
        mesh = solid.to_mesh64()
        return cls(np.array(mesh.vert_properties[:, :3]), mesh.tri_verts.astype(np.int64))

    def solid(self) -> Manifold:
        points = np.ascontiguousarray(self.points, dtype=np.float64)
        return Manifold(Mesh64(points, np.ascontiguousarray(self.corners, dtype=np.uint64)))

    def bodies(self) -> int:
        """How many parts have no vertex in common."""
        start, end = self.edges().T
        links = coo_array((np.ones(len(start), bool), (start, end)), shape=(len(self.points),) * 2)
        return int(connected_components(links, directed=False)[0])

    def edges(self) -> Indices:
        """(3m, 2): each triangle's three directed edges in turn."""
        return np.stack([self.corners, np.roll(self.corners, -1, axis=1)], axis=2).reshape(-1, 2)

    def vector_areas(self) -> Reals:
        first, second, third = self.points[self.corners.T].astype(np.float64)
        return np.cross(second - first, third - first) / 2

    def normals(self) -> Reals:
        """Unit normals; zero for a triangle without area."""
        areas = self.vector_areas()
        return areas / np.maximum(np.linalg.norm(areas, axis=1, keepdims=True), 1e-300)

    def in_single_precision(self) -> "Triangles":
        """The mesh as STL holds it, with no two vertices in one place.

        STL has no connectivity: a reader joins equal vertices, which would pinch the surface
        wherever two sheets touch. Such vertices move apart, by some tens of nanometres.
        """
        # One spacing everywhere, so that a reader's absolute tolerance joins nothing near zero.
        step = float(np.spacing(np.float32(2 * np.abs(self.points).max())))
        grid = np.rint(self.points / step).astype(np.int64)
        random = np.random.default_rng(0)
        while len(repeats := _repeated_rows(grid)):
            grid[repeats] += random.integers(-2, 3, (len(repeats), 3))
        return Triangles((grid * step).astype(np.float32), self.corners)


def _repeated_rows(rows: Indices) -> Indices:
    order = np.lexsort(rows.T)
    return order[1:][(np.diff(rows[order], axis=0) == 0).all(axis=1)]
