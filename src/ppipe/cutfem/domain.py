"""The part of a space that a level set leaves inside: φ < 0, and every cell that cannot move."""

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.cutfem.cuts import CutCells, CutFaces
from ppipe.cutfem.ghost import ghost_penalty
from ppipe.cutfem.space import Space
from ppipe.cutfem.topology import Sides
from ppipe.cutfem.unknowns import number_unknowns
from ppipe.linalg.assembly import Elements

STIFFNESS, MASS, WALL_STIFFNESS, WALL_MASS = range(4)

# Only a cell with less of its volume inside needs its neighbours' help. Sparing the other cut
# cells the ghost penalty saves 40 % of the factorization.
_SLIVER_SHARE = 0.1


class CutDomain:
    """Its walls are φ = 0, the faces of fixed cells where φ > 0, and `lined` faces where φ < 0.

    This is the paper's equation 6.2. φ must not vanish on a node of a movable cell.
    """

    def __init__(self, space: Space, phi: Reals, lined: Sides, seal: bool = True) -> None:
        self.space = space
        negatives = (phi[space.tetrahedra] < 0).sum(axis=1)
        self._whole = ~space.movable | (negatives == 4)
        self.active = self._whole | (negatives > 0)
        cut = self.active & ~self._whole
        self.cut_cells = CutCells(space, phi, np.flatnonzero(cut))
        self.walls = (
            self.cut_cells,
            CutFaces(space, phi, space.shore, -1),
            CutFaces(space, phi, lined, 1),
        )

        near, far = space.near.cell, space.far.cell
        open_faces = space.fixed_faces | (phi[space.inner_vertices] < 0).any(axis=1)
        sliver = np.zeros_like(cut)
        sliver[cut] = self.cut_cells.inside_share < _SLIVER_SHARE
        self._ghost_faces = np.flatnonzero(open_faces & (sliver[near] | sliver[far]))
        self.unknowns, self.fronts = number_unknowns(
            space, self.active, open_faces, self._ghost_faces, seal
        )

    @property
    def size(self) -> int:
        return int(self.fronts[-1])

    def elements(self, ghost_weight: float) -> list[Elements]:
        """The four forms. The ghost penalty is part of the stiffness."""
        whole = np.flatnonzero(self._whole)
        groups = [
            Elements(self.unknowns[whole], self.space.uncut_matrices, whole, STIFFNESS),
            self.group(self.cut_cells.cell, self.cut_cells.volume_matrices(), STIFFNESS),
            *(self.group(wall.cell, wall.wall_matrices(), WALL_STIFFNESS) for wall in self.walls),
        ]
        patches, matrices = ghost_penalty(
            self.space, self.unknowns, self._ghost_faces, ghost_weight
        )
        return [*groups, Elements(patches, matrices, np.arange(len(patches)), STIFFNESS)]

    def group(self, cells: Indices, matrices: Reals, first_form: int) -> Elements:
        return Elements(self.unknowns[cells], matrices, np.arange(len(cells)), first_form)
