"""Triangular solves with a multifrontal factor, for eight vectors in one pass over it."""

from ppipe.arrays import Indices, Reals
from ppipe.linalg.compiled import njit
from ppipe.linalg.lanes import add_scaled, item, load, store, zeros_for


@njit(cache=True, error_model="numpy")
def forward(
    block: Reals,
    fronts: Indices,
    border_starts: Indices,
    borders: Indices,
    panel_starts: Indices,
    panels: Reals,
) -> None:
    for front in range(len(fronts) - 1):
        first, pivots = fronts[front], fronts[front + 1] - fronts[front]
        at = panel_starts[front]
        for row in range(pivots):
            even, odd = zeros_for(block), zeros_for(block)
            for column in range(0, row - 1, 2):
                even = add_scaled(even, item(panels, at + column), load(block, first + column))
                odd = add_scaled(
                    odd, item(panels, at + column + 1), load(block, first + column + 1)
                )
            if row % 2:
                even = add_scaled(even, item(panels, at + row - 1), load(block, first + row - 1))
            rest = add_scaled(add_scaled(load(block, first + row), -1.0, even), -1.0, odd)
            store(
                block, first + row, add_scaled(zeros_for(block), 1.0 / item(panels, at + row), rest)
            )
            at += row + 1
        # The border's rows are stored four by four, column after column, padded with zeros.
        last = border_starts[front + 1] - 1
        for top in range(border_starts[front], last + 1 if pivots else 0, 4):
            a, b, c, d = zeros_for(block), zeros_for(block), zeros_for(block), zeros_for(block)
            for column in range(first, first + pivots):
                value = load(block, column)
                a = add_scaled(a, item(panels, at), value)
                b = add_scaled(b, item(panels, at + 1), value)
                c = add_scaled(c, item(panels, at + 2), value)
                d = add_scaled(d, item(panels, at + 3), value)
                at += 4
            for offset in range(4):
                unknown = item(borders, min(top + offset, last))
                store(block, unknown, add_scaled(load(block, unknown), 1.0, a))
                a, b, c = b, c, d


@njit(cache=True, error_model="numpy")
def backward(
    block: Reals,
    fronts: Indices,
    border_starts: Indices,
    borders: Indices,
    panel_starts: Indices,
    panels: Reals,
) -> None:
    for front in range(len(fronts) - 2, -1, -1):
        first, pivots = fronts[front], fronts[front + 1] - fronts[front]
        at = triangle_end = panel_starts[front] + pivots * (pivots + 1) // 2
        last = border_starts[front + 1] - 1
        for top in range(border_starts[front], last + 1 if pivots else 0, 4):
            a = load(block, item(borders, top))
            b = load(block, item(borders, min(top + 1, last)))
            c = load(block, item(borders, min(top + 2, last)))
            d = load(block, item(borders, min(top + 3, last)))
            for column in range(first, first + pivots):
                value = add_scaled(load(block, column), item(panels, at), a)
                value = add_scaled(value, item(panels, at + 1), b)
                value = add_scaled(value, item(panels, at + 2), c)
                store(block, column, add_scaled(value, item(panels, at + 3), d))
                at += 4
        at = triangle_end
        for row in range(pivots - 1, -1, -1):
            at -= row + 1
            value = add_scaled(
                zeros_for(block), 1.0 / item(panels, at + row), load(block, first + row)
            )
            store(block, first + row, value)
            value = add_scaled(zeros_for(block), -1.0, value)
            for column in range(row):
                rest = add_scaled(load(block, first + column), item(panels, at + column), value)
                store(block, first + column, rest)
