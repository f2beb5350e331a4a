"""The solid in one wedge: the air's own boundary, closed by the envelope (mm).

Nothing is subtracted from a blank, so no skin or sliver can be left between the mesh's facets and
the true shape.
"""

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection, Manifold, triangulate

from ppipe.arrays import Indices, Reals
from ppipe.geometry.driver import axis_distance
from ppipe.geometry.surface import Surface, on_plane
from ppipe.solid.edges import chains, open_edges
from ppipe.solid.envelope import Envelope
from ppipe.solid.triangles import Triangles
from ppipe.units import MM_PER_M


@dataclass(frozen=True)
class Slice:
    """A mesh that is open only on the planes θ = 0 and θ = `angle`."""

    mesh: Triangles
    angle: float

    @classmethod
    def of(cls, surface: Surface, envelope: Envelope, angle: float, segments: int) -> "Slice":
        """With the outside in so many flat strips."""
        inner = Triangles(surface.points * MM_PER_M, surface.triangles)
        *inner_rim, rim, exit_ = _free_chains(inner, angle)
        turns = np.linspace(0, angle, segments + 1)
        radii, heights = envelope.outside.T
        grid = np.stack(
            np.broadcast_arrays(
                np.outer(radii, np.cos(turns)), np.outer(radii, np.sin(turns)), heights[:, None]
            ),
            axis=-1,
        )
        centres = [[0, 0, inner.points[chain[0], 2]] for chain in inner_rim]
        points = np.vstack([inner.points, grid.reshape(-1, 3), *centres])
        rows = len(inner.points) + np.arange(grid.size // 3).reshape(grid.shape[:2])

        a, b, c, d = rows[:-1, :-1], rows[:-1, 1:], rows[1:, 1:], rows[1:, :-1]
        corners = [
            inner.corners,
            np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3),
            _filled(points[:, :2], [np.r_[rim, rows[0]]])[:, ::-1],
            _filled(points[:, :2], [np.r_[exit_[::-1], rows[-1]]]),
            *(_filled(points[:, :2], [np.r_[c, len(points) - 1]])[:, ::-1] for c in inner_rim),
        ]
        return cls(Triangles(points, np.concatenate(corners)), angle)

    def section(self) -> CrossSection:
        """The solid on the plane θ = 0, as (r, z)."""
        return CrossSection([self.mesh.points[loop, ::2] for loop in self._loops(0.0)])

    def closed(self) -> Manifold:
        """With a flat cap on each plane."""
        points = self.mesh.points
        section = np.column_stack([axis_distance(points), points[:, 2]])
        parts = [
            self.mesh.corners,
            _filled(section, self._loops(0.0)),
            _filled(section, self._loops(self.angle))[:, ::-1],
        ]
        return Triangles(points, np.concatenate(parts)).solid()

    def _loops(self, angle: float) -> list[Indices]:
        """Anticlockwise about the solid on one of the planes, with r to the right and z up."""
        points, edges = self.mesh.points, open_edges(self.mesh)
        edges = edges[on_plane(points / MM_PER_M, angle)[edges].all(axis=1), :: 1 if angle else -1]
        # They break off wherever the solid lies along the axis.
        loose = np.setdiff1d(edges[:, 1], edges[:, 0]), np.setdiff1d(edges[:, 0], edges[:, 1])
        along_axis = np.column_stack([ends[points[ends, 2].argsort()] for ends in loose])
        return chains(np.concatenate([edges, along_axis]))


def _free_chains(mesh: Triangles, angle: float) -> list[Indices]:
    """Where the air's boundary ends: a ring's inner rim, the face's rim and the exit's."""
    edges, metres = open_edges(mesh), mesh.points / MM_PER_M
    seams = [on_plane(metres, plane)[edges].all(axis=1) for plane in (0.0, angle)]
    found = chains(edges[~np.any(seams, axis=0)])
    *rims, exit_ = sorted(found, key=lambda chain: mesh.points[chain[0], 2])
    return [*sorted(rims, key=lambda chain: axis_distance(mesh.points[chain[:1]])[0]), exit_]


def _filled(points: Reals, loops: list[Indices]) -> Indices:
    return np.concatenate(loops)[triangulate([points[loop] for loop in loops])]
