"""What a horn radiates for given amplitudes at the plug's exit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import j0, j1, jn_zeros

from ppipe.arrays import Complexes, Reals
from ppipe.attached.horn.hemisphere import patterns
from ppipe.attached.horn.throat import Throat
from ppipe.units import REFERENCE_PRESSURE, level_db

_BEAM_ANGLES, _BEAM_EDGE_DB = np.linspace(0, 90, 361), -6.0


@dataclass(frozen=True, eq=False)
class Radiation:
    """Results have a row for each frequency. Pressures are rms, and scaled to 1 m."""

    throat: Throat
    frequencies: Reals
    amplitudes: Complexes  # (frequencies, modes)

    @cached_property
    def _in_patterns(self) -> Complexes:
        return np.einsum("fpm,fm->fp", self.throat.far_patterns(self.frequencies), self.amplitudes)

    def pressure(self, angles_deg: Reals) -> Complexes:
        """With its phase at the mouth's centre."""
        return self._in_patterns @ patterns(angles_deg, self._in_patterns.shape[1]).T

    def level(self, angles_deg: Reals) -> Reals:
        return level_db(self.pressure(angles_deg) / REFERENCE_PRESSURE)

    @property
    def power_response(self) -> Reals:
        """dB SPL of the mean square over a whole sphere, whose rear half is silent."""
        return level_db(np.linalg.norm(self._in_patterns, axis=1) / np.sqrt(2) / REFERENCE_PRESSURE)

    @property
    def directivity_index(self) -> Reals:
        """In dB: 3 where the horn fills the half space evenly."""
        return self.level(np.zeros(1))[:, 0] - self.power_response

    @property
    def beamwidth(self) -> Reals:
        """Degrees between the first points 6 dB below the axis, or 180 if there are none."""
        level = self.level(_BEAM_ANGLES)
        margins = level - level[:, :1] - _BEAM_EDGE_DB
        widths = np.full(len(margins), 180.0)
        for row in np.flatnonzero((margins < 0).any(axis=1)):
            across = (margins[row] < 0).argmax() - np.arange(2)
            widths[row] = 2 * np.interp(0, margins[row, across], _BEAM_ANGLES[across])
        return widths

    def ring_velocities(self, edges: Reals) -> Complexes:
        """Mean axial velocity in m/s over each ring of the exit between these radii."""
        throat, shares = self.throat, edges / self.throat.exit_radius
        slopes = np.einsum("fmn,fn->fm", throat.admittance(self.frequencies), self.amplitudes)
        roots = jn_zeros(1, throat.modes)[:-1, None]
        integrals = np.vstack([shares**2, 2 * shares * j1(roots * shares) / roots / abs(j0(roots))])
        means = np.diff(integrals) / np.diff(shares**2)
        return slopes @ means / (2j * np.pi * self.frequencies[:, None] * throat.air.density)
