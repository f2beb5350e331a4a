"""Whether an impedance has the time factor exp(+iωt), from the Kramers–Kronig relation.

For a passive load, the reactance follows from the resistance, and the phase from the logarithm
of the magnitude. The other time factor gives both the opposite sign.
"""

import numpy as np

from ppipe.arrays import Complexes, Reals

_SAMPLES = 1000
_SMALLEST_PHASE = np.radians(1)  # rms; below it the sign hardly matters
_CLEARLY_OPPOSED = -0.6  # of two agreements added up, each from -1 to 1


def looks_conjugated(frequencies: Reals, impedance: Complexes) -> bool:
    """`impedance` is over ρc/S."""
    low, high = np.log(frequencies[[0, -1]])
    log_frequency, step = np.linspace(low, high, _SAMPLES, retstep=True)
    values = np.interp(log_frequency, np.log(frequencies), impedance)
    if np.sqrt(np.mean(np.angle(values) ** 2)) < _SMALLEST_PHASE:
        return False
    pair = (values, np.log(values + 1e-9))
    agreements = [_agreement(_implied_imaginary(z.real, float(step)), z.imag) for z in pair]
    return sum(agreements) < _CLEARLY_OPPOSED


def _implied_imaginary(real: Reals, step: float) -> Reals:
    """Bode's form, (1/π) ∫ dR/du · ln coth(|u - u0| / 2) du, over the band alone."""
    distances = step * np.abs(np.arange(1 - _SAMPLES, _SAMPLES - 1) + 0.5)
    return np.convolve(-np.log(np.tanh(distances / 2)), np.diff(real), "valid") / np.pi


def _agreement(implied: Reals, given: Reals) -> float:
    """Their cosine, shrunk where the band explains only a little of what is given."""
    size = np.linalg.norm(given)
    return float(implied @ given / (size * max(np.linalg.norm(implied), size / 4)))
