"""The few shapes that describe a diaphragm within a band: its modes, and what they leave out."""

import numpy as np
from scipy.linalg import eigh

from ppipe.arrays import Reals
from ppipe.attached.shell.diaphragm import Diaphragm
from ppipe.attached.shell.structure import Structure

_HEADROOM = 1.4  # modes are kept up to this multiple of the band's top
_FEWEST_MODES = 4
_RESIDUAL_SHAPES = 10
_RIPPLES = 48
_NEGLIGIBLE = 1e-10


def most_modes(diaphragm: Diaphragm, top_frequency: float) -> int:
    """No fewer than the band needs: a mode for each half wave that fits on flat sheets."""
    parts = [(diaphragm.foil, diaphragm.profile.length)]
    parts += [(part.sheet, part.length) for part in (diaphragm.former, diaphragm.coil) if part]
    highest = _HEADROOM * top_frequency
    waves = sum(sheet.bending_wavenumber(highest) * length / np.pi for sheet, length in parts)
    return int(1.1 * waves) + _FEWEST_MODES


def needed_modes(frequencies: Reals, top_frequency: float) -> int:
    return max(int((frequencies < _HEADROOM * top_frequency).sum()), _FEWEST_MODES)


def residual_shapes(structure: Structure, modes: Reals, coil_shape: Reals) -> Reals:
    """Shapes of unit mass that stand in for the modes left out, and are orthogonal as modes are.

    Far below their frequencies those modes give way like springs. The shapes span the largest
    such deflections under the foil's own inertia and under the pressures that a chamber has,
    in which a ripple is the weaker the shorter it is.
    """
    mass, stiffness = structure.mass, structure.stiffness
    ripples = structure.ripples(_RIPPLES) / (1 + np.arange(_RIPPLES)) ** 1.5
    inertia = mass @ coil_shape
    inertia *= np.linalg.norm(ripples[:, 0]) / np.linalg.norm(inertia)
    forces = np.column_stack([inertia, ripples])
    forces -= mass @ (modes @ (modes.T @ forces))
    deflections = structure.deflection(forces)
    deflections -= modes @ (modes.T @ (mass @ deflections))
    energies, mixtures = eigh(forces.T @ deflections)
    count = min(_RESIDUAL_SHAPES, int((energies > _NEGLIGIBLE * energies[-1]).sum()))
    span = deflections @ (mixtures[:, -count:] / np.sqrt(energies[-count:]))
    return span @ eigh(span.T @ (stiffness @ span), span.T @ (mass @ span))[1]
