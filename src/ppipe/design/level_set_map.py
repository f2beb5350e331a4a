"""From design variables to the level set: the Poisson problem −Δφ = φ̂, then the layout's bounds.

φ is held at the baseline's φ0 on the plug face. The variables stand for φ̂ − φ̂0, where φ̂0 is the
source that gives φ0, so zero gives the baseline exactly. They are scaled by the nodes' volumes,
which makes their Euclidean norm that of L² and an optimizer's path independent of the mesh.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTetP1, MeshTet
from skfem.models.poisson import laplace, mass

from ppipe.arrays import Reals
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.level_set import bounded
from ppipe.geometry.wedge import Face, Region, Wedge

_UNIT_STEP = 0.02  # a uniform source of norm 1 moves φ by this share of the plug's length


class BoundedLevelSet(NamedTuple):
    phi: Reals
    slope: Reals  # its derivative by φ before the bounds


class LevelSetMap:
    """The paper's equations 5.2 and 6.1."""

    def __init__(self, wedge: Wedge, limits: Limits | None, start: Reals | None = None) -> None:
        """A `start` takes the baseline's place. Without `limits`, nothing at all bounds φ."""
        self._wedge, self.limits, layout = wedge, limits, wedge.layout
        self._start = wedge.baseline if start is None else start
        rules = (layout.guards, layout.bounds)
        self._bounds = [rule(wedge.points, limits, wedge.size) for rule in rules] if limits else []
        cells = wedge.tetrahedra[wedge.region == Region.DESIGN]
        nodes, local = np.unique(cells, return_inverse=True)
        mesh = MeshTet(wedge.points[nodes].T.copy(), local.reshape(-1, 4).T.copy())
        basis = Basis(mesh, ElementTetP1())

        free = np.flatnonzero(~wedge.held_nodes[nodes])
        own, variable = np.unique(wedge.twin[nodes[free]], return_inverse=True)
        self.count = len(own)
        ones = np.ones(len(free))
        spread = sparse.csr_array((ones, (free, variable)), shape=(len(nodes), self.count))
        self._to_nodes = sparse.csr_array(
            (ones, (nodes[free], variable)), shape=(len(wedge.points), self.count)
        )
        laplacian = spread.T @ laplace.assemble(basis)
        stiffness = (laplacian @ spread).tocsc()
        self._design_nodes = nodes
        self._bending = self._to_nodes @ sparse.diags_array(1 / stiffness.diagonal()) @ laplacian
        self._poisson = splu(
            stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
        )
        all_mass = mass.assemble(basis)
        source_mass, volumes = (
            spread.T @ all_mass @ spread,
            spread.T @ (all_mass @ np.ones(len(nodes))),
        )
        reach = self._poisson.solve(source_mass @ np.ones(self.count)).max()
        unit_source = _UNIT_STEP * layout.driver.plug_length / reach
        # ∫(φ̂ − φ̂0)², by the nodal rule, is this times the variables' squared norm.
        self.source_norm = float(unit_source**2 * volumes.sum())
        source_scale = np.sqrt(self.source_norm / volumes)  # φ̂ − φ̂0 per unit of a variable
        self._source = source_mass @ sparse.diags_array(source_scale)

    def change(self, variables: Reals) -> Reals:
        return np.asarray(self._to_nodes @ self._poisson.solve(self._source @ variables))

    def pull_back(self, by_node: Reals) -> Reals:
        """The adjoint of `change`: derivatives (nodes, n) become (variables, n)."""
        return np.asarray(self._source.T @ self._poisson.solve(self._to_nodes.T @ by_node))

    def shape(self, variables: Reals, offset: Reals | None = None) -> BoundedLevelSet:
        """With an offset, φ meets its bounds sharply, so that it can start from them again."""
        unbounded = self._start + self.change(variables)
        if offset is None:
            return BoundedLevelSet(*bounded(self._wedge, unbounded, *self._bounds))
        return BoundedLevelSet((unbounded + offset).clip(*self.range), np.ones(len(offset)))

    def bending(self, phi: Reals) -> Reals:
        """How far φ stands above what its neighbours suggest. Zero on the region's boundary."""
        wedge = self._wedge
        inside = ~wedge.nodes_of(wedge.region != Region.DESIGN)
        inside[wedge.faces[wedge.face_kind != Face.SYMMETRY]] = False
        return np.asarray(inside * (self._bending @ phi[self._design_nodes]))

    def offset_to(self, phi: Reals, variables: Reals) -> Reals:
        return phi - self._start - self.change(variables)

    @cached_property
    def range(self) -> tuple[Reals, Reals]:
        """The least and greatest φ at each node."""
        endless = np.full(len(self._start), 1e3)
        lowest, highest = (bounded(self._wedge, s * endless, *self._bounds)[0] for s in (-1, 1))
        return lowest, highest
