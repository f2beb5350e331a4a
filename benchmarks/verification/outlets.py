"""Exact ends of the air: each has pressure shapes, their rates −(∂p/∂n)/p, and what is heard."""

import numpy as np
from scipy import special


class Tube:
    """An endless tube, by its Bessel modes."""

    def __init__(self, radius, modes=12):
        self._radius = radius
        self._roots = np.concatenate([[0], special.jn_zeros(1, modes - 1)])

    def shapes(self, r, _):
        """(..., modes), orthonormal with the weight r."""
        bessel = special.j0(r[..., None] * self._roots / self._radius) / special.j0(self._roots)
        return np.sqrt(2) / self._radius * bessel

    def rates(self, k):
        return np.sqrt((self._roots / self._radius) ** 2 - k**2 + 0j)

    def ears(self, _):
        """(1, modes): the plane wave's pressure."""
        return np.eye(1, len(self._roots)) * np.sqrt(2) / self._radius


class HalfSpace:
    """All that lies before a baffle and outside a hemisphere, by even Legendre polynomials."""

    ANGLES = np.arange(0, 91, 5)

    def __init__(self, radius, height, highest_k):
        self._radius, self._height = radius, height
        self._orders = np.arange(0, int(highest_k * radius) + 16, 2)

    def shapes(self, r, z):
        return self._legendre(np.cos(np.arctan2(r, z - self._height)))

    def rates(self, k):
        return k * self._hankel(k, raised=1) / self._hankel(k) - self._orders / self._radius

    def ears(self, k):
        """(angles, modes): the far field at `ANGLES`, scaled to 1 m."""
        far = 1j ** (self._orders + 1) / (k * self._hankel(k))
        return self._legendre(np.cos(np.radians(self.ANGLES))) * far

    def _legendre(self, cosine):
        values = special.eval_legendre(self._orders, cosine[..., None])
        return np.sqrt(2 * self._orders + 1) / self._radius * values

    def _hankel(self, k, raised=0):
        x = k * self._radius
        return np.sqrt(np.pi / (2 * x)) * special.hankel2(self._orders + raised + 0.5, x)
