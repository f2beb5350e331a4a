"""Smith's rule for a chamber of any profile."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros, y0, y1

from ppipe.geometry.chamber_modes import chamber_modes, quiet_slits
from ppipe.geometry.profiles.cap import Cap
from ppipe.geometry.profiles.polyline import Polyline
from ppipe.geometry.smith import smith_slits

RING = Polyline(((1.0, 0.0), (2.0, 0.0)))


def ring_wavenumber(order):
    def condition(k):
        return j1(k) * y1(2 * k) - j1(2 * k) * y1(k)

    return brentq(condition, order * np.pi, (order + 0.3) * np.pi)


@pytest.mark.parametrize("count", [1, 3, 8])
def test_a_flat_chamber_gives_smiths_radii(count):
    arcs, _ = quiet_slits(Polyline(((0.0, 0.0), (1.0, 0.0))), count, np.ones(2))
    np.testing.assert_allclose(arcs, jn_zeros(0, count) / jn_zeros(1, count)[-1], atol=1e-5)


@pytest.mark.parametrize("count", [2, 5, 8])
def test_on_a_cap_it_agrees_with_the_legendre_series(count):
    cap = Cap(1.0, 1.0)
    arcs, shares = quiet_slits(cap, count, np.cos(np.linspace(0, 1, 2001)))
    positions, expected = smith_slits(1.0, count)
    np.testing.assert_allclose(arcs, np.arccos(1 - (1 - np.cos(1)) * positions), atol=1e-5)
    np.testing.assert_allclose(shares, expected, atol=1e-5)


def test_a_flat_ring_resonates_at_the_roots_of_the_bessel_cross_product():
    expected = [ring_wavenumber(order) for order in (1, 2, 3)]
    np.testing.assert_allclose(chamber_modes(RING, 3).wavenumbers, expected, rtol=1e-5)


@pytest.mark.parametrize("order", [1, 2])
def test_slits_draw_from_each_mode_what_a_ring_with_held_edges_feeds_it(order):
    k = ring_wavenumber(order)

    def mode(r):
        return j0(k * r) * y1(k) - y0(k * r) * j1(k)

    def push(r):
        return np.sin(np.pi * (r - 1))

    arcs, shares = quiet_slits(RING, 2, push(np.linspace(1, 2, 501)))
    fed = quad(lambda r: r * push(r) * mode(r), 1, 2)[0] / quad(lambda r: r * push(r), 1, 2)[0]
    assert shares @ mode(1 + arcs) == pytest.approx(fed, rel=1e-3)
