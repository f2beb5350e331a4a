"""The radial modes of the plug's exit."""

import numpy as np
from scipy.special import j0, jn_zeros

from ppipe.arrays import Reals

EXIT_MODES = 8


def radial_modes(share_of_radius: Reals, count: int) -> Reals:
    """(modes, points): each of unit mean square over the disc, and positive on the axis."""
    roots = np.append(0.0, jn_zeros(1, count))[:count, None]
    return np.asarray(j0(roots * share_of_radius) / abs(j0(roots)))
