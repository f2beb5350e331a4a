"""One design solved at every frequency: its readings, its fields and their shape derivatives."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr, solve_triangular

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.ports import Readings
from ppipe.acoustics.rig import Rig
from ppipe.arrays import Complexes, Indices, Reals
from ppipe.cutfem.sensitivity import add_sensitivity
from ppipe.linalg.sweep import Solutions
from ppipe.linalg.systems import Systems

_FEW_FREQUENCIES = 24


class Derivative(NamedTuple):
    """A derivative by φ at each node, or by each variable, and by frequency: `columns @ spread`."""

    columns: Complexes  # (nodes, n)
    spread: Complexes  # (n, frequencies)


class Adjoint(NamedTuple):
    """Side 1 of the fields, times a factor at each frequency, is the adjoint of some weights."""

    systems: Systems
    fields: Solutions
    factors: Complexes


@dataclass(frozen=True, eq=False)
class Solution:
    cavity: Cavity
    frequencies: Reals
    systems: Systems
    fields: Solutions  # side 0 is the state, side 1 the adjoint of what is heard

    @classmethod
    def of(cls, cavity: Cavity, frequencies: Reals, systems: Systems) -> "Solution":
        return cls(cavity, frequencies, systems, cavity.solve(systems))

    @classmethod
    def with_rig(cls, cavity: Cavity, rig: Rig, frequencies: Reals) -> "Solution":
        return cls.of(cavity, frequencies, rig.systems(cavity.air, cavity.ports, frequencies))

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.frequencies, self.cavity.ports, self.fields.readings[:, :, 0])

    def pressure(self, unknowns: Indices | slice, which: slice = slice(None)) -> Complexes:
        """The pressure's coefficients (unknowns, frequencies)."""
        return self.fields.at(which, 0, unknowns) / np.sqrt(self.cavity.copies)

    def derivative(self, weights: Complexes) -> Derivative:
        """The derivative of Σ weights·readings, both (frequencies, loads): −adjointᵀ·A'·state.

        This is the paper's equation 7.9, with the adjoint of equation 7.8.
        """
        _, fields, factors = self.adjoint(weights)
        domain, coefficients = self.cavity.domain, self.systems.coefficients
        chosen: Indices
        if len(coefficients) <= _FEW_FREQUENCIES or self.cavity.solved_directly:
            chosen, spread = np.arange(len(coefficients)), np.eye(len(coefficients), dtype=complex)
        else:
            chosen, spread = _skeleton(coefficients, fields)
        total = np.zeros((len(domain.space.points), len(chosen)), complex)
        cut = np.concatenate([rates.cell for rates in self.cavity.rates])
        touched = np.zeros(domain.size, bool)
        touched[domain.unknowns[cut]] = True
        place = (np.cumsum(touched) - 1).astype(np.int32)
        near_wall = fields.restricted(np.flatnonzero(touched))
        state, adjoint = (near_wall.at(chosen, side, slice(None)) for side in (0, 1))
        for rates in self.cavity.rates:
            cells = (domain.space.tetrahedra[rates.cell], place[domain.unknowns[rates.cell]])
            add_sensitivity(total, rates, *cells, (adjoint, state), coefficients[chosen, :4].T)
        return Derivative(total, -spread * factors)

    def adjoint(self, weights: Complexes) -> Adjoint:
        source, heard = np.moveaxis(self.systems.sources, 2, 0)
        factors = (weights * heard.conj()).sum(axis=1) / (abs(heard) ** 2).sum(axis=1)
        sizes = abs(weights).max(axis=1, keepdims=True)
        if (abs(weights - factors[:, None] * heard) <= 1e-12 * sizes).all():
            return Adjoint(self.systems, self.fields, factors)
        unit = np.where(sizes > 0, weights / np.where(sizes > 0, sizes, 1), heard)
        systems = self.systems.with_sources(source, unit)
        return Adjoint(systems, self.cavity.solve(systems, adjoint_only=True), sizes[:, 0] + 0j)


def _skeleton(coefficients: Complexes, fields: Solutions) -> tuple[Indices, Complexes]:
    """A few frequencies whose derivatives give all the others', and the weights that do it.

    A derivative is linear in c ⊗ y_0 ⊗ y_1, for the coefficients c and the reduced coordinates y.
    Over a band these span few dimensions, so random samples of them find the weights.
    """
    count, vectors, _ = fields.coordinates.shape
    random, samples = np.random.default_rng(0), min(count, 200) + 10
    sizes = abs(coefficients).max(axis=0)
    forms = coefficients / np.where(sizes > 0, sizes, 1)
    products = forms @ random.standard_normal((len(sizes), samples))
    for side in (0, 1):
        products *= fields.coordinates[:, :, side] @ random.standard_normal((vectors, samples))
    norms = np.linalg.norm(products, axis=1)
    upper, order = qr(products.T / norms, mode="r", pivoting=True, check_finite=False)
    rank = int((abs(np.diag(upper)) > max(fields.residual / 10, 1e-13)).sum())
    spread = solve_triangular(upper[:rank, :rank], upper[:rank])[:, np.argsort(order)]
    return order[:rank], spread * norms / norms[order[:rank], None]
