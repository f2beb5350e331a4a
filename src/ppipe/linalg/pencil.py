"""Five real symmetric matrices, of which every system is a mix.

Products with them are bound by memory traffic. So they are kept in pairs that share a pattern,
as upper triangles, and over only the unknowns that the pair touches.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ppipe.arrays import Complexes, Indices, Reals
from ppipe.linalg.assembly import Elements, assemble_upper
from ppipe.linalg.compiled import njit
from ppipe.linalg.lanes import WIDTH, add_scaled, item, load, store

FORMS = 5


class FormPair(NamedTuple):
    forms: range  # one or two
    unknowns: Indices
    starts: Indices
    columns: Indices  # places in `unknowns`
    values: Reals  # (entries, 2)

    def apply(self, block: Reals) -> Reals:
        """Both forms times a block (unknowns, WIDTH), side by side: (unknowns, 2·WIDTH)."""
        if block.shape != (len(self.unknowns), WIDTH):
            raise ValueError(f"Expected a block of shape {(len(self.unknowns), WIDTH)}.")
        images = np.zeros((len(block), 2 * WIDTH))
        _apply(self.starts, self.columns, self.values, np.ascontiguousarray(block), images)
        return images

    def upper(self, size: int, coefficients: Reals | Complexes) -> sparse.csr_array:
        values = self.values[:, : len(self.forms)] @ coefficients[self.forms]
        starts = np.zeros(size + 1, np.int32)
        starts[self.unknowns + 1] = np.diff(self.starts)
        columns = self.unknowns.astype(np.int32)[self.columns]
        return sparse.csr_array((values, columns, starts.cumsum(dtype=np.int32)), (size, size))


@dataclass(frozen=True, eq=False)
class Pencil:
    size: int
    pairs: tuple[FormPair, ...]

    @classmethod
    def assemble(cls, size: int, groups: Sequence[Elements]) -> "Pencil":
        pairs = []
        for first in range(0, FORMS, 2):
            forms = range(first, min(first + 2, FORMS))
            own = [group for group in groups if group.first_form in forms]
            pairs.append(FormPair(forms, *assemble_upper(size, own)))
        return cls(size, tuple(pairs))

    def upper(self, coefficients: Reals | Complexes) -> sparse.csr_array:
        """The upper triangle of a mix."""
        first, second, third = (pair.upper(self.size, coefficients) for pair in self.pairs)
        return first + (second + third)

    def combined(self, coefficients: Reals | Complexes) -> sparse.csr_array:
        upper = self.upper(coefficients)
        return upper + sparse.triu(upper, 1, "csr").T

    def form(self, index: int) -> sparse.csr_array:
        return self.combined(np.eye(FORMS)[index])


@njit(cache=True)
def _apply(starts: Indices, columns: Indices, values: Reals, block: Reals, images: Reals) -> None:
    for row in range(len(starts) - 1):
        own, diagonal = load(block, row), starts[row]
        first = add_scaled(load(images, 2 * row), item(values, 2 * diagonal), own)
        second = add_scaled(load(images, 2 * row + 1), item(values, 2 * diagonal + 1), own)
        for entry in range(diagonal + 1, starts[row + 1]):
            column, a, b = (
                item(columns, entry),
                item(values, 2 * entry),
                item(values, 2 * entry + 1),
            )
            other = load(block, column)
            first, second = add_scaled(first, a, other), add_scaled(second, b, other)
            store(images, 2 * column, add_scaled(load(images, 2 * column), a, own))
            store(images, 2 * column + 1, add_scaled(load(images, 2 * column + 1), b, own))
        store(images, 2 * row, first)
        store(images, 2 * row + 1, second)
