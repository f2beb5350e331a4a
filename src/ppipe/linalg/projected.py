"""Systems projected on a real basis: small, dense, and solved eight at a time.

Their imaginary parts are semidefinite, since air and all that is attached to it only lose energy.
So L·D·Lᵀ needs no pivoting, and each pivot's angle stays within 0 to π. The sum of those angles
is the determinant's phase, never wrapped. It rises by π across each resonance, however narrow.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Complexes, Indices, Reals
from ppipe.linalg.compiled import njit
from ppipe.linalg.lanes import WIDTH, add_product, add_scaled, item, load, store, zeros
from ppipe.linalg.systems import Systems


class Projected(NamedTuple):
    coordinates: Complexes  # (systems, vectors, sides)
    readings: Complexes  # (systems, loads, sides)
    pivots: Complexes  # (systems, vectors)

    @property
    def turning(self) -> Reals:
        """The determinant's phase."""
        return np.asarray((np.angle(-1j * self.pivots) + np.pi / 2).sum(axis=1))


@dataclass(frozen=True, eq=False)
class Projection:
    forms: Reals  # (forms, vectors, vectors)
    loads: Reals  # (vectors, loads)

    def solve(self, systems: Systems) -> Projected:
        return Factors(systems, len(self.loads), keep=False).solve(self)


class Factors:
    """Of some systems on a growing basis. New vectors only add rows to those that are kept."""

    def __init__(self, systems: Systems, room: int, keep: bool = True) -> None:
        self.systems, self._keep, self._rows = systems, keep, 0
        self._lanes = [
            _in_lanes(a) for a in (systems.coefficients, systems.coupling, systems.sources.mT)
        ]
        batches = len(self._lanes[0])
        # 1/pivot stands on the diagonal. Memory is taken only as rows are written.
        self._lower = np.empty((batches if keep else 1, room * (room + 1) // 2, 2, WIDTH))
        self._pivots = np.empty((batches, room, 2, WIDTH))

    def solve(self, projection: Projection) -> Projected:
        systems, loads, (coefficients, coupling, sources) = (
            self.systems,
            projection.loads,
            self._lanes,
        )
        count, vectors, sides = len(systems), len(loads), systems.sources.shape[2]
        solutions = np.empty((len(sources), sides, vectors, 2, WIDTH))
        _solve(
            np.ascontiguousarray(projection.forms[:, self._rows :].transpose(1, 2, 0)),
            np.ascontiguousarray(loads),
            (coefficients, coupling, sources),
            (systems.starts.astype(np.int64), systems.columns.astype(np.int64)),
            self._lower,
            self._pivots,
            solutions,
        )
        self._rows = vectors * self._keep
        coordinates, readings = (
            _from_lanes(part.reshape(len(sources), -1, 2, WIDTH), count)
            .reshape(count, sides, -1)
            .mT
            for part in (solutions, loads.T @ solutions.reshape(-1, vectors, 2 * WIDTH))
        )
        return Projected(coordinates, readings, _from_lanes(self._pivots[:, :vectors], count))


def _in_lanes(values: Complexes) -> Reals:
    """(batches, values, 2, WIDTH). The last batch is filled up with the last system."""
    batches = -(-len(values) // WIDTH)
    filled = values[np.minimum(np.arange(batches * WIDTH), len(values) - 1)]
    parts = np.ascontiguousarray(filled, complex).view(float)
    return np.ascontiguousarray(
        parts.reshape(batches, WIDTH, values[0].size, 2).transpose(0, 2, 3, 1)
    )


def _from_lanes(values: Reals, count: int) -> Complexes:
    parts = np.ascontiguousarray(values.transpose(0, 3, 1, 2))
    return parts.view(complex).reshape(-1, values.shape[1])[:count]


@njit(cache=True, error_model="numpy")
def _solve(
    forms: Reals,
    loads: Reals,
    systems: tuple[Reals, Reals, Reals],
    pattern: tuple[Indices, Indices],
    factors: Reals,
    pivots: Reals,
    solutions: Reals,
) -> None:
    """`forms` holds only the rows that are not yet factorized."""
    (coefficients, coupling, sources), (starts, columns) = systems, pattern
    size, width = loads.shape
    coupled = np.flatnonzero(np.diff(starts))
    coupled_loads = np.ascontiguousarray(loads[:, coupled])
    done = size - len(forms)
    row, pushed = np.empty((size, 2, WIDTH)), np.empty((len(coupled), 2, WIDTH))
    for batch in range(len(coefficients)):
        mix, entries, lower = coefficients[batch], coupling[batch], factors[batch % len(factors)]
        for i in range(done, size):
            for slot, port in enumerate(coupled):
                real, imaginary = zeros(), zeros()
                for entry in range(starts[port], starts[port + 1]):
                    weight = item(loads, i * width + item(columns, entry))
                    real = add_scaled(real, weight, load(entries, 2 * entry))
                    imaginary = add_scaled(imaginary, weight, load(entries, 2 * entry + 1))
                store(pushed, 2 * slot, real)
                store(pushed, 2 * slot + 1, imaginary)
            for j in range(i + 1):
                _combine(row, j, forms, ((i - done) * size + j) * len(mix), mix, 0, len(mix), 0.0)
                _combine(row, j, coupled_loads, j * len(coupled), pushed, 0, len(coupled), 1.0)
            own = i * (i + 1) // 2
            for j in range(i):
                _subtract_dot(row, j, lower, j * (j + 1) // 2)
                _multiply(lower, own + j, row, j, lower, j * (j + 3) // 2)
            _subtract_dot(row, i, lower, own)
            for lane in range(WIDTH):
                a, b = row[i, 0, lane], row[i, 1, lane]
                pivots[batch, i, 0, lane], pivots[batch, i, 1, lane] = a, b
                lower[own + i, 0, lane] = a / (a * a + b * b)
                lower[own + i, 1, lane] = -b / (a * a + b * b)
        for side in range(solutions.shape[1]):
            x = solutions[batch, side]
            for i in range(size):
                _combine(x, i, loads, i * width, sources[batch], side * width, width, 0.0)
            _substitute(x, lower, row)


@njit(cache=True, inline="always")
def _substitute(x: Reals, lower: Reals, scratch: Reals) -> None:
    size = len(x)
    for i in range(size):
        _subtract_dot(x, i, lower, i * (i + 1) // 2)
    for i in range(size):
        _multiply(x, i, x, i, lower, i * (i + 3) // 2)
    for i in range(size - 1, 0, -1):
        for j in range(i):
            _multiply(scratch, 0, x, i, lower, i * (i + 1) // 2 + j)
            for part in range(2):
                rest = add_scaled(load(x, 2 * j + part), -1.0, load(scratch, part))
                store(x, 2 * j + part, rest)


@njit(cache=True, inline="always")
def _combine(
    out: Reals, at: int, weights: Reals, first: int, terms: Reals, top: int, count: int, keep: float
) -> None:
    """out[at] = keep·out[at] + Σ weights[first + n]·terms[top + n], for keep 0 or 1."""
    real, imaginary = zeros(), zeros()
    if keep:
        real, imaginary = load(out, 2 * at), load(out, 2 * at + 1)
    for n in range(count):
        weight = item(weights, first + n)
        real = add_scaled(real, weight, load(terms, 2 * (top + n)))
        imaginary = add_scaled(imaginary, weight, load(terms, 2 * (top + n) + 1))
    store(out, 2 * at, real)
    store(out, 2 * at + 1, imaginary)


@njit(cache=True, inline="always")
def _subtract_dot(x: Reals, at: int, lower: Reals, first: int) -> None:
    """x[at] −= Σ x[n]·lower[first + n], over n < at."""
    rr, ii, ri, ir = zeros(), zeros(), zeros(), zeros()
    for n in range(at):
        a, b = load(x, 2 * n), load(x, 2 * n + 1)
        c, d = load(lower, 2 * (first + n)), load(lower, 2 * (first + n) + 1)
        rr, ii = add_product(rr, a, c), add_product(ii, b, d)
        ri, ir = add_product(ri, a, d), add_product(ir, b, c)
    store(x, 2 * at, add_scaled(add_scaled(load(x, 2 * at), -1.0, rr), 1.0, ii))
    store(x, 2 * at + 1, add_scaled(add_scaled(load(x, 2 * at + 1), -1.0, ri), -1.0, ir))


@njit(cache=True, inline="always")
def _multiply(out: Reals, at: int, left: Reals, i: int, right: Reals, j: int) -> None:
    a, b = load(left, 2 * i), load(left, 2 * i + 1)
    c, d = load(right, 2 * j), load(right, 2 * j + 1)
    store(out, 2 * at, add_scaled(add_product(zeros(), a, c), -1.0, add_product(zeros(), b, d)))
    store(out, 2 * at + 1, add_product(add_product(zeros(), a, d), b, c))
