"""The hold-all mesh: every cell that any design may fill with air."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ppipe.arrays import Flags, Indices, Reals
from ppipe.geometry.labels import Face, Region
from ppipe.geometry.layouts.base import ROUNDING, Layout, Limits

__all__ = ["Face", "HoldAll", "Region", "Wedge", "signed_volumes"]


@dataclass(frozen=True, eq=False)
class HoldAll:
    points: Reals  # (nodes, 3), m
    tetrahedra: Indices  # (cells, 4)
    region: Indices  # (cells,)
    faces: Indices  # (faces, 3), the whole boundary
    face_kind: Indices  # (faces,)
    # (nodes,): the node whose value each one shares in every field. A body of revolution is one
    # cell across, and its far side repeats the side θ = 0. Any other node names itself.
    independent: Indices

    def tied(self, values: Reals) -> Reals:
        """Nodal values, with each node given that of its independent node."""
        return values[self.independent]

    def nodes_of(self, cells: Flags) -> Flags:
        used = np.zeros(len(self.points), bool)
        used[self.tetrahedra[cells]] = True
        return used

    @cached_property
    def design_edges(self) -> Indices:
        """The design region's edges (n, 2), each once."""
        corners = np.sort(self.tetrahedra[self.region == Region.DESIGN], axis=1)
        low, high = (corners[:, ends].astype(np.int64) for ends in np.triu_indices(4, 1))
        return np.column_stack(
            np.divmod(np.unique(low * len(self.points) + high), len(self.points))
        )

    def crossings(self, field: Reals) -> sparse.csr_array:
        """The matrix that interpolates to where a nodal field is zero on the design's edges."""
        ends = self.design_edges[(field[self.design_edges] < 0).sum(axis=1) == 1]
        shares = field[ends[:, ::-1]] / np.diff(field[ends]) * [1, -1]
        entries = shares.ravel(), ends.ravel(), 2 * np.arange(len(ends) + 1)
        return sparse.csr_array(entries, (len(ends), len(field)))

    @cached_property
    def design_nodes(self) -> Flags:
        return self.nodes_of(self.region == Region.DESIGN)


@dataclass(frozen=True, eq=False)
class Wedge(HoldAll):
    layout: Layout
    size: float  # m
    baseline: Reals  # (nodes,), φ0 in m

    @cached_property
    def design_section(self) -> Indices:
        """(n, 3): the design region's triangles on the side θ = 0 of a body of revolution."""
        cells = self.tetrahedra[self.region == Region.DESIGN]
        on_side = self.independent[cells] == cells
        whole = on_side.sum(axis=1) == 3
        return cells[whole][on_side[whole]].reshape(-1, 3)

    @cached_property
    def held_nodes(self) -> Flags:
        """The design region's nodes on the plug face, where the level set never changes."""
        driver = self.layout.driver
        on_face = abs(driver.height_over_face(self.points)) < ROUNDING * driver.profile.length
        return on_face & self.design_nodes

    def bounds(self, limits: Limits) -> tuple[Reals, Reals]:
        """The least and the greatest φ at each node that keeps a wall's and a gap's core."""
        return self.layout.bounds(self.points, limits, self.size)

    @property
    def copies(self) -> float:
        """How many wedges make the whole driver."""
        return 2 * np.pi / self.layout.wedge_angle


def signed_volumes(points: Reals, tetrahedra: Indices) -> Reals:
    return np.linalg.det(points[tetrahedra[:, 1:]] - points[tetrahedra[:, :1]]) / 6
