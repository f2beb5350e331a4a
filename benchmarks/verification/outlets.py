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

    def heard(self, _, amplitudes):
        """The plane wave's pressure."""
        return amplitudes[:1] * np.sqrt(2) / self._radius


class HalfSpace:
    """All that lies before a baffle and outside a hemisphere, by even Legendre polynomials."""

    ANGLES = np.arange(0, 91, 5)

    def __init__(self, radius, height, highest_k):
        self._radius, self._height = radius, height
        self._orders = np.arange(0, int(highest_k * radius) + 16, 2)

    def shapes(self, r, z):
        return self._legendre(np.cos(np.arctan2(r, z - self._height)))

    def rates(self, k):
        return -k * self._hankel(k, derivative=True) / self._hankel(k)

    def heard(self, k, amplitudes):
        """The far field at `ANGLES`, scaled to 1 m."""
        far = amplitudes * 1j ** (self._orders + 1) / (k * self._hankel(k))
        return self._legendre(np.cos(np.radians(self.ANGLES))) @ far

    def _legendre(self, cosine):
        values = special.eval_legendre(self._orders, cosine[..., None])
        return np.sqrt(2 * self._orders + 1) / self._radius * values

    def _hankel(self, k, derivative=False):
        arguments = self._orders, k * self._radius, derivative
        return special.spherical_jn(*arguments) - 1j * special.spherical_yn(*arguments)
