"""Many complex symmetric systems that share their matrices: (Σ c_n·A_n + L·Y·Lᵀ)·x = L·s.

The A_n are a pencil's forms and the columns of L a few real loads. Lᵀx are the readings.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Complexes, Indices, Reals


@dataclass(frozen=True, eq=False)
class Loads:
    """L, over the few unknowns that it touches."""

    unknowns: Indices
    values: Reals  # (those unknowns, loads)

    @property
    def count(self) -> int:
        return self.values.shape[1]

    def read(self, fields: Reals) -> Reals:
        """(fields, loads), from fields (n, all unknowns)."""
        return fields[:, self.unknowns] @ self.values


@dataclass(frozen=True, eq=False)
class Systems:
    coefficients: Complexes  # c (systems, forms)
    sources: Complexes  # s (systems, loads, sides)
    coupling: Complexes  # (systems, entries): Y, where it is not zero
    starts: Indices  # of each load's row among the entries
    columns: Indices

    @classmethod
    def of(
        cls,
        coefficients: Complexes,
        sources: Complexes,
        blocks: Sequence[tuple[slice, Complexes]] = (),
    ) -> "Systems":
        """Y is the sum of symmetric blocks (systems, m, m), each on a run of loads."""
        count, loads, _ = sources.shape
        used = np.zeros((loads, loads), bool)
        for run, block in blocks:
            used[run, run] |= block.any(axis=0)
        entry = np.cumsum(used).reshape(used.shape) - 1
        coupling = np.zeros((count, used.sum()), complex)
        for run, block in blocks:
            coupling[:, entry[run, run][used[run, run]]] += block[:, used[run, run]]
        starts = np.append(0, np.cumsum(used.sum(axis=1)))
        return cls(coefficients, sources.astype(complex), coupling, starts, used.nonzero()[1])

    def __len__(self) -> int:
        return len(self.coefficients)

    def only(self, chosen: Indices | slice) -> "Systems":
        return replace(
            self,
            coefficients=self.coefficients[chosen],
            sources=self.sources[chosen],
            coupling=self.coupling[chosen],
        )

    def with_sources(self, *sides: Complexes) -> "Systems":
        return replace(self, sources=np.stack(sides, axis=2, dtype=complex))

    @cached_property
    def coupling_matrices(self) -> Complexes:
        """Y (systems, loads, loads)"""
        size = len(self.starts) - 1
        matrices = np.zeros((len(self), size, size), complex)
        matrices[:, np.arange(size).repeat(np.diff(self.starts)), self.columns] = self.coupling
        return matrices

    def net_sources(self, readings: Complexes) -> Complexes:
        """s − Y·Lᵀx: the weights of the loads that alone would give the same x."""
        return self.sources - self.coupling_matrices @ readings
