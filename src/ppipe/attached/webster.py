"""Throat impedances of horns over ρc/S, from Webster's equation without losses.

The mouth radiates as a piston in an infinite baffle.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import j1, struve

from ppipe.acoustics.air import Air
from ppipe.acoustics.two_port import input_state, transfer_matrix
from ppipe.arrays import Complexes, Reals

# A transfer matrix in units of the throat's ρc/S, from k·length and mouth over throat radius.
Flare = Callable[[Reals, float], Complexes]


@dataclass(frozen=True)
class Horn:
    flare: Flare
    throat_area: float
    mouth_area: float
    length: float

    def throat_impedance(self, air: Air, frequencies: Reals) -> Complexes:
        wavenumber = air.wavenumber(frequencies)
        widening = np.sqrt(self.mouth_area / self.throat_area)
        mouth = piston_impedance(wavenumber * np.sqrt(self.mouth_area / np.pi)) / widening**2
        pressure, flow = input_state(self.flare(wavenumber * self.length, widening), mouth)
        return pressure / flow


def piston_impedance(ka: Reals) -> Complexes:
    """Rayleigh's radiation impedance of a baffled piston of radius a, over ρc/S."""
    return 1 - j1(2 * ka) / ka + 1j * struve(1, 2 * ka) / ka


def exponential(kl: Reals, widening: float) -> Complexes:
    ml = np.log(widening)
    phase = np.sqrt(kl**2 - ml**2 + 0j)  # imaginary below the cutoff
    cos, sinc = np.cos(phase), np.sinc(phase / np.pi)
    return transfer_matrix(
        widening * (cos - ml * sinc),
        1j * kl * sinc / widening,
        1j * kl * sinc * widening,
        (cos + ml * sinc) / widening,
    )


def conical(kl: Reals, widening: float) -> Complexes:
    cos, sin = np.cos(kl), np.sin(kl)
    sinc, growth = sin / kl, widening - 1
    return transfer_matrix(
        widening * cos - growth * sinc,
        1j * sin / widening,
        1j * (widening * sin + growth**2 * (sinc - cos) / kl),
        (cos + growth * sinc) / widening,
    )
