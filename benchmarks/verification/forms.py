"""The forms of an axisymmetric model, for each radian, in (r, z)."""

import numpy as np
from skfem import BilinearForm, LinearForm
from skfem.helpers import dot, grad


@BilinearForm
def stiffness_form(p, q, w):
    return w.x[0] * dot(grad(p), grad(q))


@BilinearForm
def mass_form(p, q, w):
    return w.x[0] * p * q


@BilinearForm
def tangential_form(p, q, w):
    return w.x[0] * (dot(grad(p), grad(q)) - dot(grad(p), w.n) * dot(grad(q), w.n))


@LinearForm
def push_form(q, w):
    return -w.x[0] * w.n[1] * q


def loads_of(basis, shapes):
    """(unknowns, shapes): ∫ r·q·shape, from `shapes` (facets, quadrature points, shapes)."""
    loads = np.zeros((basis.N, shapes.shape[-1]))
    weights = basis.dx * np.array(basis.global_coordinates())[0]
    for unknowns, (function,) in zip(basis.element_dofs, basis.basis, strict=True):
        np.add.at(loads, unknowns, np.einsum("fq,fqs->fs", weights * np.array(function), shapes))
    return loads
