"""The compiled shape derivative against its plain definition."""

import numpy as np

from benchmarks.verification.boxes import box
from ppipe.cutfem.cuts import CutCells
from ppipe.cutfem.sensitivity import add_sensitivity
from ppipe.cutfem.shape_derivative import shape_derivative


def test_the_kernel_gives_the_sum_of_the_four_terms_and_each_of_them_matters():
    space, random = box([1, 1, 1], [2, 2, 2], jitter=0.15), np.random.default_rng(0)
    phi = random.standard_normal(len(space.points))
    cut = np.flatnonzero(np.ptp(np.sign(phi[space.tetrahedra]), axis=1))
    q, p, coefficients = (
        random.standard_normal((size, 2)).view(complex)
        for size in (space.dofs.max() + 1, space.dofs.max() + 1, 4)
    )
    terms = np.zeros((4, len(phi)), complex)
    for nodes, dofs in zip(space.tetrahedra[cut], space.dofs[cut], strict=True):
        fields = q[dofs, 0], p[dofs, 0], coefficients[:, 0]
        terms[:, nodes] += shape_derivative(space.points[nodes], phi[nodes], *fields)

    kernel, rates = np.zeros((len(phi), 1), complex), CutCells(space, phi, cut).rates()
    add_sensitivity(kernel, rates, space.tetrahedra[cut], space.dofs[cut], (q, p), coefficients)

    np.testing.assert_allclose(kernel[:, 0], terms.sum(axis=0), atol=1e-11 * abs(terms).max())
    assert abs(terms).max(axis=1).min() > 1e-3 * abs(terms).max()
