"""What is connected to the air's ports, and the systems of equations that it makes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import EXIT, OUTLET, PISTON, Ports
from ppipe.acoustics.tube_modes import propagation
from ppipe.arrays import Complexes, Reals
from ppipe.linalg.systems import Systems


class Coupling(NamedTuple):
    """The pressure's slope out of the air is Σ (source − admittance·readings)·shapes.

    Both are for the port's first shapes. On the exit and the outlet, they add to an endless tube.
    """

    admittance: Complexes  # (frequencies, m, m), symmetric, and absorbing
    source: Complexes  # (frequencies, m)


class Attached(Protocol):
    """Something that drives or loads the air."""

    @property
    def port(self) -> str: ...

    def coupling(self, frequencies: Reals) -> Coupling: ...


def _outlet_pressure(ports: Ports, frequencies: Reals) -> Complexes:
    return ports.placed(OUTLET, np.ones((len(frequencies), 1)))


def _no_turning(frequencies: Reals) -> Reals:
    return np.zeros(len(frequencies))


@dataclass(frozen=True, eq=False)
class Rig:
    attached: tuple[Attached, ...]
    # Weights (frequencies, loads) of the one reading that must be most accurate.
    heard: Callable[[Ports, Reals], Complexes] = _outlet_pressure
    # The phase of the determinant that the admittances divide by, never wrapped.
    turning: Callable[[Reals], Reals] = _no_turning

    def systems(self, air: Air, ports: Ports, frequencies: Reals) -> Systems:
        """Side 0 is the state, and side 1 the adjoint of what is heard (equation 7.8)."""
        k = air.wavenumber(frequencies)
        # The form B absorbs every mode as if it were a plane wave; this makes up the difference.
        tube = propagation(k, ports.outlet_wavenumbers) - 1j * k[:, None]
        tube[:, 0] = 0
        endless = np.asarray(tube[:, None] * (ports.exit_area * np.eye(tube.shape[1])), complex)
        blocks = [(ports.run(OUTLET), endless)]
        sources = np.zeros((len(k), ports.count), complex)
        for attached in self.attached:
            admittance, source = attached.coupling(frequencies)
            run = ports.run(attached.port, source.shape[1])
            area = ports.exit_area if attached.port in (EXIT, OUTLET) else 1.0
            blocks.append((run, area * admittance))
            sources[:, run] += area * source
        sides = np.stack([sources, self.heard(ports, frequencies)], axis=2)
        return Systems.of(form_coefficients(air, frequencies), sides, blocks)


@dataclass(frozen=True)
class _Shaker:
    """Accelerates the rigid diaphragm by 1 m/s², whatever the air does."""

    density: float
    port: str = PISTON

    def coupling(self, frequencies: Reals) -> Coupling:
        count = len(frequencies)
        return Coupling(np.zeros((count, 1, 1), complex), np.full((count, 1), self.density + 0j))


def bare_rig(air: Air) -> Rig:
    """The paper's: a given acceleration, and an endless tube."""
    return Rig((_Shaker(air.density),))


def form_coefficients(air: Air, frequencies: Reals) -> Complexes:
    """(frequencies, 5): what multiplies K, M, K_w, M_w and B in the paper's equation 4.6."""
    k = air.wavenumber(frequencies)
    viscous = air.viscous_layer(frequencies) * (1j - 1) / 2
    thermal = air.thermal_layer(frequencies) * k**2 * (1j - 1) * (air.heat_capacity_ratio - 1) / 2
    return np.stack([np.ones_like(k), -(k**2), viscous, thermal, 1j * k], axis=1)
