"""Objectives that depend on the outlet's pressure alone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from ppipe.acoustics.ports import OUTLET, Readings
from ppipe.arrays import Reals
from ppipe.design.objectives.base import Objective, Probe, Residuals
from ppipe.design.objectives.norm import Weighing
from ppipe.design.target import Target
from ppipe.units import DB_PER_NEPER


def pressure_probe(scenario: int, readings: Readings, factor: ArrayLike = 1.0) -> Probe:
    factors = np.broadcast_to(factor, readings.frequencies.shape)
    return Probe(scenario, readings.ports.placed(OUTLET, factors[:, None]))


@dataclass(frozen=True)
class OutletObjective(Objective):
    target: Target

    def error_db(self, readings: Readings) -> Reals:
        return self.target.error_db(readings.frequencies, readings.pressure)


class Power(OutletObjective):
    """J = ½·Σ 1/|p|²: the paper's equation 5.4."""

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        pressure = scenarios[0].pressure
        probe = pressure_probe(0, scenarios[0], -1 / (abs(pressure) * pressure))
        return Residuals.one_each(1 / abs(pressure), [probe], Weighing.SQUARED)


class Tracking(OutletObjective):
    """J = ½·Σ |p − p_ideal|²: the paper's equation 5.5, at the best delay in the target's range.

    Several scenarios share that delay. Their errors are taken as shares of the ideal, in dB, so
    that the worst of them is a deviation.
    """

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        frequencies = np.concatenate([readings.frequencies for readings in scenarios])
        pressure = np.concatenate([readings.pressure for readings in scenarios])
        delay = self.target.fitted_delay(frequencies, pressure)
        k = self.target.air.wavenumber(frequencies)
        ideal = self.target.ideal(frequencies, delay)
        relative = len(scenarios) > 1
        scale = DB_PER_NEPER / ideal if relative else np.ones_like(ideal)
        error, direct = scale * (pressure - ideal), sparse.diags_array(scale)
        slopes = aslinearoperator(sparse.vstack([direct, -1j * direct]))
        if delay not in self.target.delay_range:
            by_delay = 1j * k * scale * (pressure if relative else ideal)
            delay_slopes = 1j * k * ideal.conj() / (k**2 * pressure * ideal.conj()).real.sum()
            column = np.concatenate([by_delay.real, by_delay.imag])[:, None]
            slopes += aslinearoperator(column) @ aslinearoperator(delay_slopes[None])
        probes = [pressure_probe(*numbered) for numbered in enumerate(scenarios)]
        weighing = Weighing.WORST if relative else Weighing.SQUARED
        return Residuals(np.concatenate([error.real, error.imag]), probes, slopes, weighing)


class Level(OutletObjective):
    """The level's distance from the ideal in dB, whatever the phase."""

    in_decibels = True

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        errors = np.concatenate([self.error_db(readings) for readings in scenarios])
        probes = [pressure_probe(n, r, DB_PER_NEPER / r.pressure) for n, r in enumerate(scenarios)]
        return Residuals.one_each(errors, probes, Weighing.WORST)
