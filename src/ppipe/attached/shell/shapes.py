"""The few shapes that describe a diaphragm within a band: its modes, and what they leave out."""

import numpy as np
from scipy.linalg import eigh

from ppipe.arrays import Reals
from ppipe.attached.shell.diaphragm import Diaphragm
from ppipe.attached.shell.structure import Structure

_HEADROOM = 1.4  # modes are kept up to this multiple of the band's top
_FEWEST_MODES = 4
# Residual shapes: some in any case, more for each of foil, former and coil, and for each mode.
_LEAST_RESIDUAL, _RESIDUAL_PER_PART, _RESIDUAL_PER_MODE = 4, 4, 0.125
_INERTIA_OVER_PRESSURE = 10
_RIPPLES = 48
_NEGLIGIBLE = 1e-12


def most_modes(diaphragm: Diaphragm, top_frequency: float) -> int:
    """No fewer than the band needs: a mode for each half wave that fits on flat sheets."""
    parts = [(diaphragm.foil, diaphragm.profile.length)]
    parts += [(part.sheet, part.length) for part in (diaphragm.former, diaphragm.coil) if part]
    highest = _HEADROOM * top_frequency
    waves = sum(sheet.bending_wavenumber(highest) * length / np.pi for sheet, length in parts)
    return int(1.1 * waves) + _FEWEST_MODES


def needed_modes(frequencies: Reals, top_frequency: float) -> int:
    return max(int((frequencies < _HEADROOM * top_frequency).sum()), _FEWEST_MODES)


def residual_shapes(structure: Structure, modes: Reals, top_frequency: float) -> Reals:
    """Shapes of unit mass that stand in for the modes left out, and are orthogonal as modes are.

    Below their frequencies those modes give way like springs. The shapes span the largest such
    deflections, under the loads of `_usual_forces` and then under the deflections' own inertia.
    """
    mass, stiffness = structure.mass, structure.stiffness

    def deflection(forces: Reals) -> Reals:
        moved = structure.deflection(forces - mass @ (modes @ (modes.T @ forces)))
        return moved - modes @ (modes.T @ (mass @ moved))

    static = deflection(_usual_forces(structure, _RIPPLES + 2 * modes.shape[1]))
    moved = np.hstack([static, deflection((2 * np.pi * top_frequency) ** 2 * (mass @ static))])
    energies, mixtures = eigh(moved.T @ (stiffness @ moved))
    wanted = _RESIDUAL_PER_PART * len(structure.strips) + _RESIDUAL_PER_MODE * modes.shape[1]
    count = min(_LEAST_RESIDUAL + int(wanted), int((energies > _NEGLIGIBLE * energies[-1]).sum()))
    span = moved @ (mixtures[:, -count:] / np.sqrt(energies[-count:]))
    return span @ eigh(span.T @ (stiffness @ span), span.T @ (mass @ span))[1]


def _usual_forces(structure: Structure, count: int) -> Reals:
    """The moving parts' inertia, and pressures that are the weaker the more they ripple."""
    ripples = structure.ripples(count) / (1 + np.arange(count)) ** 1.5
    inertia = structure.mass @ structure.coil_shape()
    inertia *= _INERTIA_OVER_PRESSURE * np.linalg.norm(ripples[:, 0]) / np.linalg.norm(inertia)
    return np.column_stack([inertia, ripples])
