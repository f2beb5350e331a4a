"""Where the diaphragm's power goes. Each term is the imaginary part of one term of p̄ᵀ·A·p."""

from typing import NamedTuple

import numpy as np

from ppipe.acoustics.helmholtz import OUTLET_MASS, Helmholtz
from ppipe.acoustics.ports import OUTLET
from ppipe.acoustics.solution import Solution
from ppipe.arrays import Indices, Reals
from ppipe.cutfem.domain import WALL_MASS, WALL_STIFFNESS
from ppipe.linalg.pencil import Pencil


class PowerShares(NamedTuple):
    """By frequency, as shares of the power that the diaphragm puts in."""

    radiated: Reals
    viscous: Reals
    thermal: Reals
    walls: dict[str, Reals]  # viscous and thermal together


def power_shares(helmholtz: Helmholtz, solution: Solution) -> PowerShares:
    """For a rig that attaches nothing to the outlet's endless tube."""
    domain, fields, systems = solution.cavity.domain, solution.fields, solution.systems
    coordinates, readings = fields.coordinates[:, :, 0], solution.readings.values
    flows = (systems.net_sources(fields.readings)[:, :, 0] * readings.conj()).imag
    into_modes = -flows[:, helmholtz.ports.run(OUTLET)].sum(axis=1)
    put_in = flows.sum(axis=1) + into_modes

    def share(pencil: Pencil, form: int) -> Reals:
        matrix = pencil.form(form)
        rows = np.flatnonzero(np.diff(matrix.indptr))
        basis = fields.basis[:, rows]
        reduced = basis @ (matrix[rows][:, rows] @ basis.T)
        energy = np.einsum("fm,fm->f", coordinates.conj() @ reduced, coordinates).real
        return systems.coefficients[:, form].imag * energy / put_in

    def wall_shares(*parts: tuple[Indices, Reals]) -> Reals:
        pencil = Pencil.assemble(domain.size, [domain.group(*p, WALL_STIFFNESS) for p in parts])
        return np.array([share(pencil, WALL_STIFFNESS), share(pencil, WALL_MASS)])

    cut, exposed, lined = ((wall.cell, wall.wall_matrices()) for wall in domain.walls)
    fixed = helmholtz.fixed_walls
    walls = {
        "diaphragm": wall_shares(fixed["diaphragm"]),
        "plug face": wall_shares(fixed["plug face"]),
        "plug wall": wall_shares(cut, exposed),
        "other walls": wall_shares(fixed["sides"], lined),
    }
    radiated = share(solution.cavity.pencil, OUTLET_MASS) + into_modes / put_in
    viscous, thermal = np.sum(list(walls.values()), axis=0)
    return PowerShares(radiated, viscous, thermal, {n: w.sum(axis=0) for n, w in walls.items()})
