"""The axisymmetric modes of a thin chamber of any profile, and Smith's rule for them.

Along the arc s they solve (r·ψ′)′ = −k²·r·ψ, with no flow through either end.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh_tridiagonal

from ppipe.arrays import Reals
from ppipe.geometry.profiles.base import Profile

_CELLS = 2000  # hundreds for each half wave of the highest mode that a slit suppresses
_LEAST_SHARE = 0.2  # of its width if the diaphragm fed no mode: less could not be made


class ChamberModes(NamedTuple):
    arcs: Reals  # (cells,), of their middles
    radii: Reals
    wavenumbers: Reals  # (modes,), without the uniform one
    shapes: Reals  # (modes, cells)


@lru_cache(maxsize=16)
def chamber_modes(profile: Profile, count: int) -> ChamberModes:
    """The chamber's modes, by finite volumes."""
    ends = np.linspace(0, profile.length, _CELLS + 1)
    arcs = (ends[:-1] + ends[1:]) / 2
    radii, links = profile.at(arcs)[:, 0], profile.at(ends[1:-1])[:, 0]
    diagonal = (np.append(links, 0) + np.append(0, links)) / radii
    beside = -links / np.sqrt(radii[:-1] * radii[1:])
    values, vectors = eigh_tridiagonal(diagonal, beside, select="i", select_range=(1, count))
    return ChamberModes(arcs, radii, np.sqrt(values) / ends[1], vectors.T / np.sqrt(radii))


def quiet_slits(profile: Profile, count: int, push: Reals) -> tuple[Reals, Reals]:
    """Each slit's arc and its share of the open area, so that they draw from each of the first
    modes what the diaphragm feeds it.

    `push` is the diaphragm's displacement into the air, at evenly spaced arcs from end to end.
    Where no such slits exist, they draw as much of it as they can.
    """
    modes = chamber_modes(profile, count)
    flow = modes.radii * np.interp(modes.arcs, np.linspace(0, profile.length, len(push)), push)
    fed = modes.shapes @ flow / flow.sum()
    plain = _drawing(modes, 0 * fed)
    for part in np.linspace(1, 0.1, 10):
        arcs, shares = _drawing(modes, part * fed)
        if len(arcs) == count and (shares > _LEAST_SHARE * plain[1]).all():
            return arcs, shares
    return plain


def _drawing(modes: ChamberModes, fed: Reals) -> tuple[Reals, Reals]:
    excess = modes.shapes[-1] - fed[-1]
    before = np.flatnonzero((excess[:-1] < 0) != (excess[1:] < 0))
    step = modes.arcs[1] - modes.arcs[0]
    arcs = modes.arcs[before] + step * excess[before] / (excess[before] - excess[before + 1])
    drawn = [np.ones_like(arcs), *(np.interp(arcs, modes.arcs, s) for s in modes.shapes[:-1])]
    return arcs, np.linalg.lstsq(np.array(drawn), np.append(1, fed[:-1]))[0]
