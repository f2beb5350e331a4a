"""Objectives that depend on the outlet's pressure alone."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ppipe.acoustics.ports import DIAPHRAGM, OUTLET, Pair, Ports
from ppipe.arrays import Complexes, Reals
from ppipe.design.objectives.base import Residuals
from ppipe.design.objectives.decibels import favour_worst
from ppipe.design.target import Target
from ppipe.units import DB_PER_NEPER


@dataclass(frozen=True)
class OutletObjective(ABC):
    target: Target  # the deviation shown is from this, whether or not the objective tracks it

    @property
    def pairs(self) -> tuple[Pair, ...]:
        return ((OUTLET, DIAPHRAGM),)

    @abstractmethod
    def residuals(self, frequencies: Reals, pressure: Complexes) -> tuple[Reals, Complexes]:
        """r and S, with δr = Re(S·δp)."""

    def __call__(self, ports: Ports) -> Residuals:
        values, slopes = self.residuals(ports.frequencies, ports.pressure)
        deviation = float(abs(self.target.error_db(ports.frequencies, ports.pressure)).max())
        return Residuals(values, (slopes * ports.volume_velocity)[:, :, None], deviation)


class Power(OutletObjective):
    """J = ½·Σ 1/|p|²."""

    def residuals(self, frequencies: Reals, pressure: Complexes) -> tuple[Reals, Complexes]:
        return 1 / abs(pressure), np.diag(-1 / (abs(pressure) * pressure))


class Tracking(OutletObjective):
    """J = ½·Σ |p − p_ideal|², at the best delay in the target's range."""

    def residuals(self, frequencies: Reals, pressure: Complexes) -> tuple[Reals, Complexes]:
        delay = self.target.fitted_delay(frequencies, pressure)
        ideal = self.target.ideal(frequencies, delay)
        error, identity = pressure - ideal, np.eye(len(pressure))
        slopes = np.vstack([identity, -1j * identity])
        if delay not in self.target.delay_range:
            # The fit absorbs what a change of delay would do. The residuals are orthogonal to
            # that, so the gradient stays exact.
            later = 1j * frequencies * ideal
            direction = np.concatenate([later.real, later.imag]) / np.linalg.norm(later)
            slopes -= np.outer(direction, direction @ slopes)
        return np.concatenate([error.real, error.imag]), slopes


@dataclass(frozen=True)
class Level(OutletObjective):
    """The level's distance from the ideal in dB, whatever the phase."""

    worst_weight: float = 0.0

    def residuals(self, frequencies: Reals, pressure: Complexes) -> tuple[Reals, Complexes]:
        error = self.target.error_db(frequencies, pressure)
        values, gains = favour_worst(error, self.worst_weight)
        return values, gains * (DB_PER_NEPER / pressure)
