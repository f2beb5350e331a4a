"""The same response with ngsxfem, written as one would for speed.

What does not depend on the level set is prepared once and not timed. For each design, the five
matrices are assembled once on one pattern, and the factorization's analysis is shared by all
frequencies. Like ppipe, it stabilizes only cells with under a tenth of their volume in the air.
"""

import ngsolve as ng
import numpy as np
import xfem
from netgen import meshing
from skfem import MeshTet

from ppipe.acoustics.air import Air
from ppipe.acoustics.rig import form_coefficients
from ppipe.arrays import Complexes, Reals
from ppipe.geometry.wedge import Face, Region, Wedge

SOLVERS: dict[str, dict[str, object]] = {
    "sparsecholesky": {},
    "pardiso": {"symmetric": True, "ordering": "metis", "refinement": 0},
    "umfpack": {},
}
_GHOST_WEIGHT = 1e-5  # for its patch form of the penalty, which is stiffer than ppipe's


class Peer:
    def __init__(self, wedge: Wedge, air: Air) -> None:
        ng.SetNumThreads(1)
        self._air, self._mesh = air, _netgen_mesh(wedge)
        self._space = ng.H1(self._mesh, order=2, complex=True, dgjumps=True)
        self._design = wedge.design_nodes
        self.solver = "sparsecholesky"

    def response(self, phi: Reals, frequencies: Reals) -> Complexes:
        mesh, air = self._mesh, self._air
        level_set = ng.GridFunction(ng.H1(mesh, order=1))
        level_set.vec.FV().NumPy()[:] = np.where(self._design, phi, -1.0)
        movable = mesh.Materials("design")
        in_design = ng.BitArray([cell.mat == "design" for cell in mesh.Elements()])
        cuts = xfem.CutInfo(mesh, level_set)
        with_air = cuts.GetElementsOfType(xfem.HASNEG) & in_design
        cut = cuts.GetElementsOfType(xfem.IF) & in_design
        active = with_air | ~in_design
        slivers = ng.BitArray((cuts.GetCutRatios(ng.VOL).FV().NumPy() < 0.1).tolist()) & cut
        ghost = xfem.GetFacetsWithNeighborTypes(mesh, a=active, b=slivers)
        space = ng.Compress(self._space, xfem.GetDofsOfElements(self._space, active))
        p, q = space.TnT()

        normal = ng.grad(level_set) / ng.Norm(ng.grad(level_set))
        slopes = ng.grad(p) * ng.grad(q)
        on_cut = slopes - (ng.grad(p) * normal) * (ng.grad(q) * normal)
        on_face = ng.grad(p).Trace() * ng.grad(q).Trace()
        fixed = ng.dx(definedon=~movable)
        inside = xfem.dCut(level_set, xfem.NEG, definedonelements=with_air)
        wall = xfem.dCut(level_set, xfem.IF, definedonelements=cut)
        lined = ng.ds("diaphragm|plug_face")
        exposed = xfem.dCut(level_set, xfem.POS, vb=ng.BND, definedon=mesh.Boundaries("exposed"))
        jumps = _GHOST_WEIGHT / ng.specialcf.mesh_size**2 * (p - p.Other()) * (q - q.Other())
        forms = [
            slopes * fixed + slopes * inside + jumps * xfem.dFacetPatch(definedonelements=ghost),
            p * q * fixed + p * q * inside,
            on_cut * wall + on_face * lined + on_face * exposed,
            p * q * wall + p * q * lined + p * q * exposed,
            p * q * ng.ds("outlet"),
        ]
        matrices = []
        for form in forms:
            matrix = xfem.RestrictedBilinearForm(
                space, element_restriction=active, facet_restriction=ghost, check_unused=False
            )
            matrix += form
            matrices.append(matrix.Assemble().mat)
        push = air.density * ng.sqrt(ng.specialcf.normal(3)[2] ** 2)
        source = ng.LinearForm(push * q * ng.ds("diaphragm")).Assemble().vec
        mean = ng.LinearForm(q * ng.ds("outlet")).Assemble().vec.FV().NumPy()
        mean = mean / ng.Integrate(1, mesh, definedon=mesh.Boundaries("outlet"))

        values = np.array([matrix.AsVector().FV().NumPy() for matrix in matrices])
        system, solution = matrices[0], source.CreateVector()
        pressures, inverse = [], None
        for coefficients in form_coefficients(air, frequencies):
            system.AsVector().FV().NumPy()[:] = coefficients @ values
            if inverse is None:
                inverse = system.Inverse(inverse=self.solver, flags=SOLVERS[self.solver])
            else:
                inverse.Update()
            solution.data = inverse * source
            pressures.append(mean @ solution.FV().NumPy())
        return np.array(pressures)


def _netgen_mesh(wedge: Wedge) -> ng.Mesh:
    mesh = meshing.Mesh(dim=3)
    mesh.AddPoints(wedge.points)
    in_design = wedge.region == Region.DESIGN
    topology = MeshTet(wedge.points.T.copy(), wedge.tetrahedra.T.copy())
    near, far = topology.f2t
    boundaries = {
        "diaphragm": wedge.faces[wedge.face_kind == Face.DIAPHRAGM],
        "plug_face": wedge.faces[wedge.face_kind == Face.PLUG_FACE],
        "outlet": wedge.faces[wedge.face_kind == Face.OUTLET],
        "exposed": topology.facets.T[(far >= 0) & (in_design[near] != in_design[far])],
    }
    parts = {"fixed": wedge.tetrahedra[~in_design], "design": wedge.tetrahedra[in_design]}
    for dimension, groups in ((3, parts), (2, boundaries)):
        for name, cells in groups.items():
            index = mesh.AddRegion(name, dim=dimension)
            mesh.AddElements(dimension, index, np.ascontiguousarray(cells, np.int32), base=0)
    return ng.Mesh(mesh)
