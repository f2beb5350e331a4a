"""Solving the horn once for the whole band, projected on its answers at a few frequencies."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from ppipe.acoustics.air import Air
from ppipe.arrays import Reals
from ppipe.attached.horn.elements import Matrices, assemble
from ppipe.attached.horn.modes import EXIT_MODES
from ppipe.attached.horn.region import Region
from ppipe.attached.horn.throat import Throat

_TOLERANCE = 1e-4  # of a field, in the norm of its energy; the throat's error is its square
_QUIET_TRIALS = 3
_GOLDEN = (np.sqrt(5) - 1) / 2


def solve_horn(
    air: Air, wall: Reals, exit_radius: float, max_frequency: float, modes: int = EXIT_MODES
) -> Throat:
    region = Region(wall, exit_radius, float(air.wavenumber(max_frequency)))
    matrices = assemble(region, modes)
    shift = region.wavenumber**2
    basis = _basis(matrices, csc_array(matrices.stiffness + shift * matrices.mass), region)
    # The energy's matrix is now the identity, so the mass's eigenvectors diagonalize both.
    masses, shapes = eigh(basis @ (matrices.mass @ basis.T))
    couplings = shapes.T @ (basis @ matrices.ports) / np.sqrt(masses)[:, None]
    return Throat(
        air,
        exit_radius,
        region.baffle,
        region.sphere_radius,
        max_frequency,
        1 / masses - shift,
        couplings[:, :modes],
        couplings[:, modes:],
    )


def _basis(matrices: Matrices, energy: csc_array, region: Region) -> Reals:
    """(vectors, unknowns), orthonormal in energy. It grows until new frequencies add nothing."""
    basis, quiet = np.empty((0, len(matrices.ports))), 0
    for wavenumber in _trials(region.wavenumber):
        system = csc_array(matrices.stiffness - wavenumber**2 * matrices.mass)
        factor = splu(system, "MMD_AT_PLUS_A", 1e-3, options={"SymmetricMode": True})
        fields = factor.solve(matrices.ports)
        fields /= np.sqrt((fields * (energy @ fields)).sum(axis=0))
        for least in (_TOLERANCE, 0.5):  # the second pass takes out what rounding left
            fields = _new_directions(fields, basis, energy, least)
        quiet = 0 if fields.size else quiet + 1
        if quiet == _QUIET_TRIALS:
            break
        basis = np.vstack([basis, fields.T])
    return basis


def _new_directions(fields: Reals, basis: Reals, energy: csc_array, least: float) -> Reals:
    fields = fields - basis.T @ (basis @ (energy @ fields))
    squares, directions = np.linalg.eigh(fields.T @ (energy @ fields))
    kept = squares > least**2
    return np.asarray(fields @ (directions[:, kept] / np.sqrt(squares[kept])))


def _trials(highest: float) -> Iterator[float]:
    """Wavenumbers from the band's ends on, each in the widest gap that the others leave."""
    yield highest
    yield highest / 50
    for n in count(1):
        yield highest * (n * _GOLDEN % 1) ** 0.7
