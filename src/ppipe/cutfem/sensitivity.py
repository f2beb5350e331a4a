"""The derivative of qᵀ·A·p with respect to the level set, for many pairs (q, p) at once.

The eight lanes of the kernel are a cell's four vertices for the volume, then for the wall.
"""

import numpy as np

from ppipe.arrays import Complexes, Indices, Reals
from ppipe.cutfem.cuts import Rates
from ppipe.cutfem.elements import (
    COLUMNS,
    FACTOR,
    MASS_MOMENT,
    PACKED,
    ROWS,
    TERM_METRIC,
    TERM_MOMENT,
    second_moments,
)
from ppipe.cutfem.monomials import lowering, times_coordinate
from ppipe.linalg.compiled import njit
from ppipe.linalg.lanes import WIDTH, add_product, add_scaled, item, load, store, zeros

_RAISED_FOURTH = times_coordinate(4).astype(np.uint32)
_RAISED_SECOND = times_coordinate(2).astype(np.uint32)


def add_sensitivity(
    total: Complexes,
    rates: Rates,
    nodes: Indices,
    unknowns: Indices,
    fields: tuple[Complexes, Complexes],
    coefficients: Complexes,
) -> None:
    """Add to `total` (nodes, systems) what the cells in `rates` contribute.

    `nodes` (n, 4) and `unknowns` (n, 10) are those cells' rows in `total` and in the `fields`
    (unknowns, systems). `coefficients` (4, systems) weigh the volume's stiffness and mass, then
    the wall's.
    """
    to_third = lowering(4) @ lowering(3)
    fifth = (rates.volume, rates.wall, rates.wall_moments)
    third = (rates.volume @ to_third, rates.wall @ to_third, second_moments(rates.wall_moments))
    shape = (rates.steepening, rates.metric, rates.wall_metric)
    _contract(
        total, nodes, unknowns, *fields, np.ascontiguousarray(coefficients), fifth, third, shape
    )


@njit(cache=True, fastmath=True)
def _contract(
    total: Complexes,
    nodes: Indices,
    unknowns: Indices,
    left: Complexes,
    right: Complexes,
    coefficients: Complexes,
    fifth: tuple[Reals, Reals, Reals],
    third: tuple[Reals, Reals, Reals],
    shape: tuple[Reals, Reals, Reals],
) -> None:
    systems = total.shape[1]
    fourth, second = np.empty((35, WIDTH)), np.empty((10, WIDTH))
    metric, turn = np.empty((16, WIDTH)), np.zeros((16, WIDTH))
    stiffness, mass = np.empty((PACKED, WIDTH)), np.empty((PACKED, WIDTH))
    q, p, products = (
        np.zeros((10, 2, WIDTH)),
        np.zeros((10, 2, WIDTH)),
        np.empty((PACKED, 2, WIDTH)),
    )
    forms = np.empty((4, WIDTH))
    steepening, wall_second = shape[0], third[2]
    for cell in range(len(nodes)):
        _moment_rates(cell, fifth, steepening, _RAISED_FOURTH, fourth)
        _moment_rates(cell, third, steepening, _RAISED_SECOND, second)
        _metrics(cell, shape, metric, turn)
        for entry in range(PACKED):
            change, turned = zeros(), zeros()
            for term in range(4):
                moment, pair = TERM_MOMENT[entry, term], TERM_METRIC[entry, term]
                change = add_product(change, load(second, moment), load(metric, pair))
                turned = add_scaled(turned, wall_second[cell, moment], load(turn, pair))
            store(
                stiffness,
                entry,
                add_scaled(zeros(), FACTOR[entry], add_scaled(change, 1.0, turned)),
            )
            store(mass, entry, add_scaled(zeros(), FACTOR[entry], load(fourth, MASS_MOMENT[entry])))

        for first in range(0, systems, WIDTH):
            count = min(WIDTH, systems - first)
            for local in range(10):
                start = unknowns[cell, local] * systems + first
                for lane in range(count):
                    one, other = item(left, start + lane), item(right, start + lane)
                    q[local, 0, lane], q[local, 1, lane] = one.real, one.imag
                    p[local, 0, lane], p[local, 1, lane] = other.real, other.imag
            _symmetric_products(q, p, products)
            for lane in range(count):
                _weigh(stiffness, mass, products, lane, forms)
                system = np.uint64(first + lane)
                for vertex in range(4):
                    value = 0j
                    for form in range(4):
                        row, column = 2 * (form % 2), vertex + 4 * (form // 2)
                        part = complex(forms[row, column], forms[row + 1, column])
                        value += coefficients[form, system] * part
                    total[np.uint64(nodes[cell, vertex]), system] += value


@njit(cache=True, fastmath=True, inline="always")
def _moment_rates(
    cell: int, moments: tuple[Reals, Reals, Reals], steepening: Reals, raised: Indices, out: Reals
) -> None:
    volume, wall, now = moments
    for monomial in range(len(out)):
        for vertex in range(4):
            higher = raised[vertex, monomial]
            out[monomial, vertex] = volume[cell, higher]
            stretch = steepening[cell, vertex] * now[cell, monomial]
            out[monomial, 4 + vertex] = wall[cell, higher] + stretch


@njit(cache=True, fastmath=True, inline="always")
def _metrics(cell: int, shape: tuple[Reals, Reals, Reals], metric: Reals, turn: Reals) -> None:
    """The two metrics, and how the wall's changes as its normal turns."""
    steepening, volume, wall = shape
    for a in range(4):
        for b in range(4):
            for vertex in range(4):
                metric[4 * a + b, vertex] = volume[cell, a, b]
                metric[4 * a + b, 4 + vertex] = wall[cell, a, b]
                turn[4 * a + b, 4 + vertex] = -(
                    wall[cell, a, vertex] * steepening[cell, b]
                    + wall[cell, b, vertex] * steepening[cell, a]
                )


@njit(cache=True, fastmath=True, inline="always")
def _symmetric_products(q: Reals, p: Reals, products: Reals) -> None:
    """q_a·p_b + q_b·p_a for each packed entry, and q_a·p_a on the diagonal."""
    for entry in range(PACKED):
        a, b = 2 * ROWS[entry], 2 * COLUMNS[entry]
        plus, minus, imaginary = zeros(), zeros(), zeros()
        for _ in range(1 if a == b else 2):
            plus = add_product(plus, load(q, a), load(p, b))
            minus = add_product(minus, load(q, a + 1), load(p, b + 1))
            imaginary = add_product(imaginary, load(q, a), load(p, b + 1))
            imaginary = add_product(imaginary, load(q, a + 1), load(p, b))
            a, b = b, a
        store(products, 2 * entry, add_scaled(plus, -1.0, minus))
        store(products, 2 * entry + 1, imaginary)


@njit(cache=True, fastmath=True, inline="always")
def _weigh(stiffness: Reals, mass: Reals, products: Reals, lane: int, forms: Reals) -> None:
    """One system's real and imaginary part of the stiffness's change, then of the mass's."""
    a, b, c, d = zeros(), zeros(), zeros(), zeros()
    for entry in range(PACKED):
        real = item(products, 2 * WIDTH * entry + lane)
        imaginary = item(products, 2 * WIDTH * entry + WIDTH + lane)
        a, b = (
            add_scaled(a, real, load(stiffness, entry)),
            add_scaled(b, imaginary, load(stiffness, entry)),
        )
        c, d = add_scaled(c, real, load(mass, entry)), add_scaled(d, imaginary, load(mass, entry))
    store(forms, 0, a)
    store(forms, 1, b)
    store(forms, 2, c)
    store(forms, 3, d)
