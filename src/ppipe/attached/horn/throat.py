"""What a horn does to each mode of the plug's exit, at any frequency of its band."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ppipe.acoustics.air import Air
from ppipe.arrays import Complexes, Reals
from ppipe.attached.horn.hemisphere import outgoing, patterns
from ppipe.attached.remembered import remembered

_BATCH_NUMBERS = 2**21


class _Answers(NamedTuple):
    admittance: Complexes  # (frequencies, modes, modes)
    radiated: Complexes  # (frequencies, patterns, modes)


@dataclass(frozen=True, eq=False)
class Throat:
    """A reduced model: standing waves of the meshed air, and their shares in its two openings.

    The radiation is added exactly at each frequency, so nothing is interpolated. Amplitudes are of
    pressure, in the exit's modes of `acoustics.tube_modes.radial_modes`.
    """

    air: Air
    exit_radius: float
    length: float  # from the exit to the baffle
    sphere_radius: float
    max_frequency: float
    eigenvalues: Reals  # (waves,): squared wavenumbers
    at_throat: Reals  # (waves, modes)
    at_sphere: Reals  # (waves, patterns)

    @property
    def modes(self) -> int:
        return self.at_throat.shape[1]

    def admittance(self, frequencies: ArrayLike) -> Complexes:
        """Y (frequencies, modes, modes) of ∂p/∂z = −Y·p, which is symmetric."""
        return self._at(frequencies).admittance

    def far_field(self, frequencies: ArrayLike, angles_deg: ArrayLike) -> Complexes:
        """(frequencies, angles, modes): Pa at 1 m from the mouth's centre, less that delay."""
        shapes = patterns(np.atleast_1d(np.asarray(angles_deg, float)), self.at_sphere.shape[1])
        return shapes @ self._at(frequencies).radiated

    def far_patterns(self, frequencies: ArrayLike) -> Complexes:
        """(frequencies, patterns, modes): the same, in orthonormal patterns of the half space."""
        return self._at(frequencies).radiated

    def piston(self, frequencies: ArrayLike) -> Complexes:
        """(frequencies, modes): the amplitudes on a flat piston that moves at 1 m/s."""
        slope = 2j * np.pi * np.atleast_1d(np.asarray(frequencies, float)) * self.air.density
        return slope[:, None] * np.linalg.inv(self.admittance(frequencies))[:, :, 0]

    def _at(self, frequencies: ArrayLike) -> _Answers:
        return _answers_of(self)(np.asarray(frequencies, float))


@lru_cache(maxsize=2)
def _answers_of(throat: Throat) -> Callable[[Reals], _Answers]:
    return remembered(partial(_answers, throat))


def _answers(throat: Throat, frequencies: Reals) -> _Answers:
    wavenumbers = throat.air.wavenumber(frequencies)
    batches = (
        1 + len(wavenumbers) * (throat.at_sphere.size + throat.at_throat.size) // _BATCH_NUMBERS
    )
    parts = [_radiating(throat, batch) for batch in np.array_split(wavenumbers, batches)]
    answers = _Answers(*map(np.concatenate, zip(*parts, strict=True)))
    for shared in answers:
        shared.flags.writeable = False
    return answers


def _radiating(throat: Throat, wavenumbers: Reals) -> _Answers:
    m, count = throat.modes, throat.at_sphere.shape[1]
    ports = np.hstack([throat.at_throat, throat.at_sphere])
    # Pressures per slope at both openings, with each of them otherwise rigid.
    closed = (ports.T / (throat.eigenvalues - wavenumbers[:, None, None] ** 2)) @ ports
    outward, reach = outgoing(wavenumbers, throat.sphere_radius, count)
    loaded = closed[:, :, m:] * outward[:, None]
    on_sphere = np.linalg.solve(np.eye(count) + loaded[:, m:], closed[:, m:, :m])
    admittance = np.linalg.inv(closed[:, :m, :m] - loaded[:, :m] @ on_sphere)
    admittance = (admittance + admittance.mT) / 2
    root_of_areas = throat.exit_radius / (np.sqrt(2) * throat.sphere_radius)
    return _Answers(admittance, root_of_areas * reach[:, :, None] * (on_sphere @ admittance))
