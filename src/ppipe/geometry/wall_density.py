"""How much of the wall φ = 0 lies near each vertex of a cut cell."""

import numpy as np

from ppipe.arrays import Complexes, Reals

_STEP = 1e-30  # of a cell's range of φ: a complex step, which gives derivatives without rounding


def wall_density(values: Reals) -> tuple[Reals, Reals]:
    """The mean of λ_i·δ(φ) over each cell (n, i), and its derivative by φ_j (n, i, j).

    `values` (n, 4) is φ at the vertices of cells that hold both air and solid.
    """
    order = np.argsort(values, axis=1)
    rising, step = np.take_along_axis(values, order, 1), _STEP * np.ptp(values, axis=1)
    stepped = rising.T[:, None] + 1j * np.eye(4)[:, :, None] * step
    in_air, density = (values < 0).sum(axis=1), np.empty(stepped.shape, complex)
    density[..., in_air == 1] = _triangle(*stepped[..., in_air == 1])
    density[..., in_air == 2] = _quadrilateral(*stepped[..., in_air == 2])
    density[..., in_air == 3] = _triangle(*-stepped[::-1, :, in_air == 3])[::-1]
    cells, rank = np.arange(len(values))[:, None, None], np.argsort(order, axis=1)
    density = density[rank[:, :, None], rank[:, None, :], cells]
    return density[:, :, 0].real, density.imag / step[:, None, None]


def _triangle(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Complexes:
    """The wall cuts off the vertex a. `ab` is how far along that edge it does."""
    ab, ac, ad = a / (a - b), a / (a - c), a / (a - d)
    return ab * ac / (d - a) * np.array([3 - ab - ac - ad, ab, ac, ad])


def _quadrilateral(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Complexes:
    """The wall parts a and b from c and d, in two triangles."""
    ac, ad, bc, bd = a / (a - c), a / (a - d), b / (b - c), b / (b - d)
    near_a = ac * (1 - bd) / (d - a) * np.array([2 - ac - ad, 1 - bd, ac, ad + bd])
    near_b = bd * (1 - ac) / (c - b) * np.array([1 - ac, 2 - bc - bd, ac + bc, bd])
    return near_a + near_b
