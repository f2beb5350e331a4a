"""Sound that leaves a hemisphere on a baffle: even Legendre polynomials times Hankel functions."""

import numpy as np
from scipy.special import eval_legendre

from ppipe.arrays import Complexes, Reals


def outgoing(wavenumbers: Reals, radius: float, count: int) -> tuple[Complexes, Complexes]:
    """(frequencies, count) each: −(∂p/∂r)/p on the hemisphere, and r·p·exp(ikr) far away over p.

    The recurrence is for ratios, as the functions themselves overflow at low frequencies.
    """
    x = wavenumbers * radius
    ratio = np.full(x.shape, 1j)  # h_n/h_(n−1)
    reach = radius * np.exp(1j * x)
    admittances, reaches = [], []
    for degree in range(2 * count - 1):
        if degree % 2 == 0:
            admittances.append(wavenumbers * ((degree + 1) / x - 1 / ratio))
            reaches.append(reach)
        ratio = (2 * degree + 1) / x - 1 / ratio
        reach = reach * 1j / ratio
    return np.column_stack(admittances), np.column_stack(reaches)


def patterns(angles_deg: Reals, count: int) -> Reals:
    """(angles, count), each of unit mean square over the half space."""
    degrees = 2 * np.arange(count)
    cosines = np.cos(np.radians(angles_deg))[:, None]
    return np.asarray(np.sqrt(2 * degrees + 1) * eval_legendre(degrees, cosines))
