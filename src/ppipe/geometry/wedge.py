"""The hold-all mesh: every cell that any design may fill with air."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ppipe.arrays import Flags, Indices, Reals
from ppipe.geometry.labels import Face, Region
from ppipe.geometry.layouts.base import ROUNDING, Layout

__all__ = ["Face", "HoldAll", "Region", "Wedge", "signed_volumes"]


@dataclass(frozen=True, eq=False)
class HoldAll:
    points: Reals  # (nodes, 3), m
    tetrahedra: Indices  # (cells, 4)
    region: Indices  # (cells,)
    faces: Indices  # (faces, 3), the whole boundary
    face_kind: Indices  # (faces,)

    def nodes_of(self, cells: Flags) -> Flags:
        used = np.zeros(len(self.points), bool)
        used[self.tetrahedra[cells]] = True
        return used

    @cached_property
    def design_edges(self) -> Indices:
        """(n, 2), each once."""
        corners = np.sort(self.tetrahedra[self.region == Region.DESIGN], axis=1)
        low, high = (corners[:, ends].astype(np.int64) for ends in np.triu_indices(4, 1))
        return np.column_stack(
            np.divmod(np.unique(low * len(self.points) + high), len(self.points))
        )

    @cached_property
    def design_nodes(self) -> Flags:
        return self.nodes_of(self.region == Region.DESIGN)


@dataclass(frozen=True, eq=False)
class Wedge(HoldAll):
    layout: Layout
    size: float  # m
    baseline: Reals  # (nodes,), φ0 in m
    twin: Indices  # (nodes,), the node whose level set value each must share

    @cached_property
    def held_nodes(self) -> Flags:
        """The design region's nodes on the plug face, where the level set never changes."""
        driver = self.layout.driver
        on_face = abs(driver.height_over_face(self.points)) < ROUNDING * driver.profile.length
        return on_face & self.design_nodes

    @property
    def copies(self) -> float:
        """How many wedges make the whole driver."""
        return 2 * np.pi / self.layout.wedge_angle


def signed_volumes(points: Reals, tetrahedra: Indices) -> Reals:
    return np.linalg.det(points[tetrahedra[:, 1:]] - points[tetrahedra[:, :1]]) / 6
