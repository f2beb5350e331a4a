"""What small rigid obstacles would do to a solved plug, to first order in their size.

One of volume V takes that much air out of the mass form. Out of the stiffness it takes V and the
volume of air that the flow must carry round it. With the state p and the adjoint q, what is heard
then changes by (V + added)·∂p·∂q − k²·V·p·q, where ∂ is the slope along the flow.
"""

import numpy as np
from scipy.spatial import KDTree

from ppipe.acoustics.solution import Solution
from ppipe.arrays import Complexes, Reals
from ppipe.cutfem.monomials import basis_values
from ppipe.units import DB_PER_NEPER

_NEAR_CELLS = 24


def level_changes(solution: Solution, ends: Reals, volume: Reals, added: Reals) -> Reals:
    """(obstacles, frequencies), in dB. `ends` (2, obstacles, 3) are up and down the stream (m).

    The volumes are those in the whole driver.
    """
    cavity = solution.cavity
    state, adjoint = _fields_at(solution, ends.reshape(-1, 3)).reshape(2, 2, len(volume), -1)
    length = np.linalg.norm(ends[1] - ends[0], axis=1)
    flow = (state[1] - state[0]) * (adjoint[1] - adjoint[0]) / length[:, None] ** 2
    k = cavity.air.wavenumber(solution.frequencies)
    squeeze = k**2 * state.mean(axis=0) * adjoint.mean(axis=0)
    change = ((volume + added)[:, None] * flow - volume[:, None] * squeeze) / cavity.copies
    heard = (solution.systems.sources[:, :, 1] * solution.fields.readings[:, :, 0]).sum(axis=1)
    return DB_PER_NEPER * (change / heard).real


def _fields_at(solution: Solution, points: Reals) -> Complexes:
    """(state and adjoint, points, frequencies). A point just in the solid takes the air's."""
    domain = solution.cavity.domain
    cells = np.flatnonzero(domain.active)
    corners = domain.space.points[domain.space.tetrahedra[cells]]
    near = KDTree(corners.mean(axis=1)).query(points, _NEAR_CELLS)[1]
    origins = corners[near, 0]
    spans = (corners[near, 1:] - origins[:, :, None]).mT
    shares = np.linalg.solve(spans, (points[:, None] - origins)[..., None])[..., 0]
    coordinates = np.concatenate([1 - shares.sum(axis=2, keepdims=True), shares], axis=2)
    best = np.arange(len(points)), coordinates.min(axis=2).argmax(axis=1)
    basis = solution.fields.basis[:, domain.unknowns[cells[near[best]]]]
    values = np.einsum("vpa,pa->pv", basis, basis_values(coordinates[best]))
    return values @ solution.fields.coordinates.T
