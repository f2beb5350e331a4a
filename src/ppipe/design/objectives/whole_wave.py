"""Terms that keep a flat level from being bought with a torn wave.

They cost nothing while the nominal part is a little better than the baseline.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from ppipe.acoustics.ports import EXIT, Readings
from ppipe.acoustics.tube_modes import radial_modes
from ppipe.arrays import Complexes, Reals
from ppipe.attached.system import System, group_delay
from ppipe.design.objectives.base import Probe, Residuals
from ppipe.design.objectives.norm import Weighing

_SHARE_OF_BASELINE = 0.85  # the rest is for the penalty's give, and for what lies between samples
_DB_PER_EXCESS = 3.0  # twice the limit at one frequency weighs as much as this error
_RINGS = 32
_FAINT = 0.2  # of the mean pressure


@dataclass(frozen=True)
class SpreadLimit:
    """On the spread of the phase over the exit, as its radial modes give it."""

    limit: float  # radians

    @classmethod
    def of(cls, baseline: Readings) -> "SpreadLimit":
        return cls(_SHARE_OF_BASELINE * float(_phase_spread(baseline)[0].max()))

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        spread, weights = _phase_spread(scenarios[0])
        probe = Probe(0, scenarios[0].ports.placed(EXIT, _DB_PER_EXCESS / self.limit * weights))
        excess = _DB_PER_EXCESS * (spread / self.limit - 1)
        return _unless_far(Residuals.one_each(excess, [probe], Weighing.EXCESS))


def _unless_far(excess: Residuals) -> Residuals:
    """Well below its limit, a term has no gradient, and a step need not foresee it."""
    return excess if excess.values.max() > -0.1 * _DB_PER_EXCESS else excess._replace(probes=())


def _phase_spread(readings: Readings) -> tuple[Reals, Complexes]:
    """The spread, and the weights of the exit's readings that give its change.

    The phase itself would jump at ±180° and at a node. So its square is taken as 2x + x²/2, with
    x = 1 − cos(phase) faded out where there is little pressure.
    """
    amplitudes = readings.at(EXIT)
    places, areas = np.polynomial.legendre.leggauss(_RINGS)
    modes, plane = radial_modes(np.sqrt((1 + places) / 2), amplitudes.shape[1]), amplitudes[:, :1]
    ratio = amplitudes @ modes / plane
    size = np.hypot(abs(ratio), _FAINT)
    x = (abs(ratio) - ratio.real) / size
    spread = np.sqrt((2 * x + x**2 / 2) @ areas / 2)
    by_ratio = (ratio.conj() / abs(ratio) - 1) / size - x * ratio.conj() / size**2
    by_ratio *= (2 + x) * areas / 4 / spread[:, None]
    weights = by_ratio @ modes.T
    weights[:, 0] -= (by_ratio * ratio).sum(axis=1)
    return spread, weights / plane


@dataclass(frozen=True)
class DelayLimit:
    """On how far the group delay, less the lumped driver's, strays from its mean either way."""

    system: System
    limit: float  # s

    @classmethod
    def of(cls, system: System, baseline: Readings) -> "DelayLimit":
        return cls(system, _SHARE_OF_BASELINE * float(np.ptp(_delays(system, baseline))) / 2)

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        nominal, scale = scenarios[0], _DB_PER_EXCESS / self.limit
        delays, steps = _delays(self.system, nominal), 2 * np.pi * np.diff(nominal.frequencies)
        strays = scale * (delays - delays @ steps / steps.sum())
        heard = self.system.rig.heard(nominal.ports, nominal.frequencies)
        phase = Probe(0, -1j * heard / self.system.heard(nominal)[:, None])
        count, signs = len(steps), np.sign(strays)
        rises = [signs / steps, -signs / steps]
        own = sparse.diags_array(rises, offsets=[0, 1], shape=(count, count + 1))
        ends = np.zeros((1, count + 1))
        ends[0, [0, -1]] = 1 / steps.sum(), -1 / steps.sum()
        slopes = aslinearoperator(own) - aslinearoperator(signs[:, None]) @ aslinearoperator(ends)
        excess = abs(strays) - _DB_PER_EXCESS
        return _unless_far(Residuals(excess, [phase], scale * slopes, Weighing.EXCESS))


def _delays(system: System, readings: Readings) -> Reals:
    lumped = system.heard(system.lumped(readings.frequencies))
    return group_delay(readings.frequencies, system.heard(readings) / lumped)
