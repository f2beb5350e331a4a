"""With nothing cut, the forms must be scikit-fem's, after a change from Lagrange's basis."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTetP2, FacetBasis, LinearForm, MeshTet
from skfem.helpers import dot, grad
from skfem.models.poisson import laplace, mass, unit_load

from ppipe.acoustics.air import Air
from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.acoustics.method import Method
from ppipe.acoustics.ports import OUTLET, PISTON
from ppipe.geometry.labels import Face


@BilinearForm
def _tangential(p, q, w):
    return dot(grad(p), grad(q)) - dot(grad(p), w.n) * dot(grad(q), w.n)


@LinearForm
def _push(q, w):
    return -w.n[2] * q


def assembly_errors(wedge):
    """The largest difference in each form and load, over its largest entry."""
    untied = replace(wedge, independent=np.arange(len(wedge.points)))
    cavity = Helmholtz(untied, 1, Air(), Method()).cavity(-np.ones(len(wedge.points)))
    domain, pencil = cavity.domain, cavity.pencil
    loads = np.zeros((domain.size, cavity.ports.count))
    loads[cavity.loads.unknowns] = cavity.loads.values
    mesh, element = MeshTet(wedge.points.T.copy(), wedge.tetrahedra.T.copy()), ElementTetP2()
    facet_of = {tuple(sorted(nodes)): facet for facet, nodes in enumerate(mesh.facets.T.tolist())}

    def on(*kinds):
        faces = np.sort(wedge.faces[np.isin(wedge.face_kind, kinds)], axis=1).tolist()
        return FacetBasis(mesh, element, facets=np.array([facet_of[tuple(f)] for f in faces]))

    # Its default rule for these elements falls short of their mass matrix's degree.
    inside, outlet = Basis(mesh, element, intorder=6), on(Face.OUTLET)
    walls = on(Face.DIAPHRAGM, Face.PLUG_FACE, Face.PLUG_BACK)
    forms = {
        "stiffness": laplace.assemble(inside),
        "mass": mass.assemble(inside),
        "wall stiffness": _tangential.assemble(walls),
        "wall mass": mass.assemble(walls),
        "outlet mass": mass.assemble(outlet),
    }
    mean = unit_load.assemble(outlet)
    ports = {PISTON: _push.assemble(on(Face.DIAPHRAGM)), OUTLET: mean / mean.sum()}

    change = _nodal_values(mesh, inside)
    pairs = np.unique([domain.unknowns.ravel(), inside.element_dofs.T.ravel()], axis=1)
    merge = sparse.csr_array((np.ones(pairs.shape[1]), tuple(pairs)))
    errors = {
        name: _difference(merge.T @ pencil.form(index) @ merge, change.T @ form @ change)
        for index, (name, form) in enumerate(forms.items())
    }
    return errors | {
        name: _difference(merge.T @ loads[:, cavity.ports.run(name).start], change.T @ load)
        for name, load in ports.items()
    }


def _nodal_values(mesh, basis):
    """From Bernstein's coefficients. The middle of an edge has ½ of its own and ¼ of each end's."""
    vertices, edges = basis.nodal_dofs[0], basis.edge_dofs[0]
    rows = np.concatenate([vertices, edges, edges, edges])
    columns = np.concatenate([vertices, edges, *vertices[mesh.edges]])
    weights = np.repeat([1, 0.5, 0.25, 0.25], [len(vertices), *[len(edges)] * 3])
    return sparse.csr_array((weights, (rows, columns)))


def _difference(computed, expected):
    return float(abs(computed - expected).max() / abs(expected).max())
