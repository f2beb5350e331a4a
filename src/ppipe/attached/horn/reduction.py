"""Solving the horn once for the whole band, on its standing waves and a few driven fields."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csc_array
from scipy.sparse.linalg import LinearOperator, SuperLU, eigsh, splu

from ppipe.acoustics.air import Air
from ppipe.acoustics.tube_modes import EXIT_MODES
from ppipe.arrays import Reals
from ppipe.attached.horn.elements import Matrices, assemble
from ppipe.attached.horn.region import HornRegion
from ppipe.attached.horn.throat import Throat

_TOLERANCE = 1e-4  # of a field, in the norm of its energy; the throat's error is its square
_QUIET_TRIALS = 2
_WAVES_AT_ONCE, _BEYOND_THE_BAND = 64, 1.1
_GOLDEN = (np.sqrt(5) - 1) / 2


def solve_horn(
    air: Air, wall: Reals, exit_radius: float, max_frequency: float, modes: int = EXIT_MODES
) -> Throat:
    region = HornRegion(wall, exit_radius, float(air.wavenumber(max_frequency)))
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


def _basis(matrices: Matrices, energy: csc_array, region: HornRegion) -> Reals:
    """(vectors, unknowns), orthonormal in energy.

    With every standing wave of the band in it, what is left of a driven field changes slowly with
    frequency, so a few trials that add nothing show that none would.
    """
    basis, quiet = np.empty((0, len(matrices.ports))), 0
    for waves in _standing_waves(matrices, _BEYOND_THE_BAND * region.wavenumber**2):
        basis = np.vstack([basis, _new_directions(waves, basis, energy).T])
    for wavenumber in _trials(region.wavenumber):
        driven = _factor(matrices, wavenumber**2).solve(matrices.ports)
        new = _new_directions(driven, basis, energy)
        quiet = 0 if new.size else quiet + 1
        if quiet == _QUIET_TRIALS:
            break
        basis = np.vstack([basis, new.T])
    return basis


def _standing_waves(matrices: Matrices, highest: float) -> Iterator[Reals]:
    """All with an eigenvalue up to the highest, in slices of the spectrum that leave no gap."""
    stiffness, mass, _ = matrices
    start = np.random.default_rng(0).normal(size=mass.shape[0])
    covered, reach = -highest / 1000, 0.0
    while covered < highest:
        middle = covered + 0.85 * reach
        inverse = LinearOperator(mass.shape, _factor(matrices, middle).solve, dtype=float)
        values, waves = eigsh(
            stiffness, _WAVES_AT_ONCE, mass, middle, v0=start, tol=1e-7, OPinv=inverse
        )
        yield waves[:, (values > covered) & (values < highest)]
        reach = abs(values - middle).max()
        if middle - reach <= covered:
            # A slice that starts at the spectrum's end reaches twice as far as the next will.
            covered, reach = middle + reach, reach / 2 if middle < 0 else reach


def _factor(matrices: Matrices, eigenvalue: float) -> SuperLU:
    system = csc_array(matrices.stiffness - eigenvalue * matrices.mass)
    return splu(system, "MMD_AT_PLUS_A", 1e-3, options={"SymmetricMode": True})


def _new_directions(fields: Reals, basis: Reals, energy: csc_array) -> Reals:
    fields = fields / np.sqrt((fields * (energy @ fields)).sum(axis=0))
    for least in (_TOLERANCE, 0.5):  # the second pass takes out what rounding left
        fields = fields - basis.T @ (basis @ (energy @ fields))
        squares, directions = np.linalg.eigh(fields.T @ (energy @ fields))
        kept = squares > least**2
        fields = fields @ (directions[:, kept] / np.sqrt(squares[kept]))
    return fields


def _trials(highest: float) -> Iterator[float]:
    """The band's ends, and then mostly its top, which is nearest to the waves left out."""
    yield highest
    yield highest / 50
    for n in count(1):
        yield highest * (n * _GOLDEN % 1) ** 0.25
