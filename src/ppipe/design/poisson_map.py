"""From design variables to the change of the level set, by the Poisson problem −Δφ = φ̂.

φ is held at the baseline's φ0 on the plug face. The variables stand for φ̂ − φ̂0, where φ̂0 is the
source that gives φ0, so zero gives the baseline exactly. They are scaled by the nodes' volumes,
which makes their Euclidean norm that of L² and an optimizer's path independent of the mesh.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTetP1, MeshTet
from skfem.models.poisson import laplace, mass

from ppipe.arrays import Reals
from ppipe.geometry.wedge import Region, Wedge

_UNIT_STEP = 0.02  # a uniform source of norm 1 moves φ by this share of the plug's length


class PoissonMap:
    """The paper's equations 5.2 and 6.1."""

    def __init__(self, wedge: Wedge) -> None:
        cells = wedge.tetrahedra[wedge.region == Region.DESIGN]
        nodes, local = np.unique(cells, return_inverse=True)
        mesh = MeshTet(wedge.points[nodes].T.copy(), local.reshape(-1, 4).T.copy())
        basis = Basis(mesh, ElementTetP1())

        free = np.flatnonzero(~wedge.held_nodes[nodes])
        own, variable = np.unique(wedge.independent[nodes[free]], return_inverse=True)
        self.count = len(own)
        ones = np.ones(len(free))
        spread = sparse.csr_array((ones, (free, variable)), shape=(len(nodes), self.count))
        self._to_nodes = sparse.csr_array(
            (ones, (nodes[free], variable)), shape=(len(wedge.points), self.count)
        )
        stiffness = (spread.T @ laplace.assemble(basis) @ spread).tocsc()
        self._poisson = splu(
            stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
        )
        all_mass = mass.assemble(basis)
        source_mass, volumes = (
            spread.T @ all_mass @ spread,
            spread.T @ (all_mass @ np.ones(len(nodes))),
        )
        reach = self._poisson.solve(source_mass @ np.ones(self.count)).max()
        unit_source = _UNIT_STEP * wedge.layout.driver.plug_length / reach
        # ∫(φ̂ − φ̂0)², by the nodal rule, is this times the variables' squared norm.
        self.source_norm = float(unit_source**2 * volumes.sum())
        source_scale = np.sqrt(self.source_norm / volumes)  # φ̂ − φ̂0 per unit of a variable
        self._source = source_mass @ sparse.diags_array(source_scale)

    def change(self, variables: Reals) -> Reals:
        return np.asarray(self._to_nodes @ self._poisson.solve(self._source @ variables))

    def pull_back(self, by_node: Reals) -> Reals:
        """The adjoint of `change`: derivatives (nodes, n) become (variables, n)."""
        return np.asarray(self._source.T @ self._poisson.solve(self._to_nodes.T @ by_node))
