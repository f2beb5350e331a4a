"""Boxes of tetrahedra, and the cut elements' matrices on them."""

import numpy as np
from skfem import MeshTet

from ppipe.acoustics.rig import form_coefficients
from ppipe.cutfem.domain import CutDomain
from ppipe.cutfem.space import Space
from ppipe.linalg.pencil import Pencil


def box(lengths, counts, jitter=0.0):
    """From the origin, six cells to a brick. Inner nodes move by up to `jitter` of a brick."""
    axes = [np.linspace(0, side, count + 1) for side, count in zip(lengths, counts, strict=True)]
    mesh = MeshTet.init_tensor(*axes)
    points, inner = mesh.p.T.copy(), mesh.interior_nodes()
    moves = np.random.default_rng(0).uniform(-jitter, jitter, (len(inner), 3))
    points[inner] += moves * np.divide(lengths, counts)
    return Space(points, mesh.t.T.astype(np.int64), np.ones(mesh.nelements, bool))


def cut(space, phi, ghost_penalty):
    """The domain φ < 0, whose only wall is φ = 0, and its forms."""
    domain = CutDomain(space, phi, space.boundary.only(np.arange(0)))
    return domain, Pencil.assemble(domain.size, domain.elements(ghost_penalty))


def system_matrix(pencil, air, frequency):
    return pencil.combined(form_coefficients(air, np.array([frequency]))[0]).tocsc()
