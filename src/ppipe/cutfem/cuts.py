"""Cut cells and cut faces: their element matrices, and how those change with the level set.

Integrals over the wall in a cell are |∇φ|·∫f·δ(φ), so raising φ at vertex l changes

    ∫_{φ<0} f   by  −∫ f·λ_l·δ(φ),    and    ∫ f·δ(φ)   by   ∫ f·λ_l·δ'(φ).

Integrating the last by parts leaves a term on the wall and one on its edges in the cell's faces.
Cell by cell, these are the paper's terms; an edge with one design cell is one-sided by itself.
"""

from typing import NamedTuple

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.cutfem.clipping import clip_cells, clip_faces, joined_pieces
from ppipe.cutfem.elements import element_matrices, tangential
from ppipe.cutfem.moments import moments
from ppipe.cutfem.monomials import lowering, partial_derivatives
from ppipe.cutfem.space import Space
from ppipe.cutfem.topology import Sides


class Rates(NamedTuple):
    """How some cells' moments m change with φ at vertex l.

    The volume's change by `volume[λ_l·m]`. The wall's change by `wall[λ_l·m]`, plus
    `steepening[l]` times themselves.
    """

    cell: Indices
    volume: Reals  # (n, 56)
    wall: Reals  # (n, 56)
    steepening: Reals  # (n, 4): ∂ ln|∇φ| / ∂φ_l, which also says how the normal turns
    wall_moments: Reals  # (n, 35)
    metric: Reals  # (n, 4, 4)
    wall_metric: Reals  # (n, 4, 4)


class CutCells:
    def __init__(self, space: Space, phi: Reals, cells: Indices) -> None:
        self.cell = cells
        self._values = values = phi[space.tetrahedra[cells]]
        self._size, self._metric = space.volume[cells, None], space.metric[cells]
        # Differences from the first vertex keep |∇φ| exact where φ is large and nearly flat.
        rises = values - values[:, :1]
        along = np.einsum("nab,nb->na", self._metric, rises)
        self._slope = np.sqrt(np.einsum("na,na->n", along, rises))[:, None]
        self.normal = along / self._slope  # ∇λ_a·n, with n into the solid
        self._wall_metric = tangential(self._metric, self.normal)
        inside, self.surface = clip_cells(values)
        self.volume_moments = self._size * moments(inside, len(cells), 4)
        self.inside_share = np.bincount(inside.owner, inside.weight, len(cells))
        self._delta = self._size * moments(self.surface, len(cells), 5)
        self.wall_moments = self._slope * (self._delta @ lowering(4))

    def volume_matrices(self) -> Reals:
        return element_matrices(self.volume_moments, self._metric)

    def wall_matrices(self) -> Reals:
        return element_matrices(self.wall_moments, self._wall_metric)

    def rates(self) -> Rates:
        wall = self._slope * self._delta_derivative(self.wall_moments / self._slope)
        shape = (self.wall_moments, self._metric, self._wall_metric)
        return Rates(self.cell, -self._delta, wall, self.normal / self._slope, *shape)

    def _delta_derivative(self, delta: Reals) -> Reals:
        """∫ m·δ'(φ) for degree 5, by parts along the edge over which φ rises most."""
        values, count = self._values, len(self.cell)
        low, high = values.argmin(axis=1), values.argmax(axis=1)
        edges = [clip_faces(values, vertex)[1] for vertex in (low, high)]
        edges[1] = edges[1]._replace(weight=-edges[1].weight)
        total = 3 * self._size * moments(joined_pieces(edges), count, 5)
        for sign, vertices in ((1, low), (-1, high)):
            for vertex in range(4):
                own = np.flatnonzero(vertices == vertex)
                total[own] += delta[own] @ (sign * partial_derivatives(5)[vertex])
        return total / np.ptp(values, axis=1, keepdims=True)


class CutFaces:
    """Mesh faces that are a wall where sign·φ < 0."""

    def __init__(self, space: Space, phi: Reals, sides: Sides, sign: int) -> None:
        sides = sides.only((sign * phi[space.vertices(sides)]).min(axis=1) < 0)
        self.cell, self._sign = sides.cell, sign
        area, self.normal = space.area_and_normal(sides)
        self._area = area[:, None]
        self._metric = tangential(space.metric[sides.cell], self.normal)
        values = sign * phi[space.tetrahedra[sides.cell]]
        self.surface, self._border = clip_faces(values, sides.opposite)
        self.wall_moments = self._area * moments(self.surface, len(area), 4)

    def wall_matrices(self) -> Reals:
        return element_matrices(self.wall_moments, self._metric)

    def rates(self) -> Rates:
        cut = np.unique(self._border.owner)
        delta = (self._area * moments(self._border, len(self.cell), 5))[cut]
        metric, fixed = self._metric[cut], np.zeros((len(cut), 4))
        shape = (self.wall_moments[cut], metric, metric)
        return Rates(self.cell[cut], np.zeros_like(delta), -self._sign * delta, fixed, *shape)
