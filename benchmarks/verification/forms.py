"""The forms of an axisymmetric model, for each radian, in (r, z)."""

from skfem import BilinearForm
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
