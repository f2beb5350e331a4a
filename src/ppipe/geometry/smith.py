"""Smith's rule: annular slits that leave the chamber's first modes unexcited.

Positions are given as u, the share of the cap's area inside them. The chamber's modes solve
d/du(u(2 − εu) dψ/du) = −λψ with ε = 1 − cos θc, which for ε = 0 is the flat chamber's Bessel
equation. A piston's axial motion drives a cap with the weight cos θ = 1 − εu, so the slits must
draw from each mode just what the diaphragm feeds it.
"""

from functools import cache

import numpy as np
from numpy.polynomial import Legendre, legendre

from ppipe.arrays import Reals

_TERMS = 24  # of the Legendre series: three for each of the eight modes that slits can suppress


def cap_modes(half_angle: float, count: int) -> list[Legendre]:
    """The first `count` axisymmetric modes after the uniform one, as functions of u."""
    depth = 1 - np.cos(half_angle)
    nodes, weights = legendre.leggauss(_TERMS + 1)
    share = (nodes + 1) / 2
    normalized = np.diag(np.sqrt(2 * np.arange(_TERMS) + 1))
    slopes = legendre.legval(nodes, legendre.legder(normalized))
    _, vectors = np.linalg.eigh((slopes * weights * share * (2 - depth * share)) @ slopes.T)
    return [Legendre(normalized @ vectors[:, mode], domain=[0, 1]) for mode in range(1, count + 1)]


@cache
def smith_slits(half_angle: float, count: int) -> tuple[Reals, Reals]:
    """Each slit's position u, and its share of the open area."""
    drive = 1 - (1 - np.cos(half_angle)) * Legendre.identity(domain=[0, 1])
    modes = cap_modes(half_angle, count)
    fed = [(mode * drive).coef[0] / drive.coef[0] for mode in modes]
    roots = (modes[-1] - fed[-1]).trim(1e-13).roots()
    positions = np.sort(roots[(abs(roots.imag) < 1e-9) & (abs(roots.real - 0.5) < 0.5)].real)
    drawn = [np.ones(count), *(mode(positions) for mode in modes[:-1])]
    return positions, np.linalg.solve(drawn, [1, *fed[:-1]])
