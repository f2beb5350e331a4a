"""Sum element matrices into the upper triangles of two symmetric matrices with one pattern."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.linalg.compiled import njit
from ppipe.linalg.lanes import item


class Elements(NamedTuple):
    """Element e adds `matrices[rows[e], n]` to form `first_form + n` at `unknowns[e]`."""

    unknowns: Indices  # (elements, k), int32
    matrices: Reals  # (any, 1 or 2, k(k + 1)/2), lower triangles by rows
    rows: Indices
    first_form: int  # even, if there are two


@cache
def packed_index(size: int) -> Indices:
    """(size, size): where each entry of a symmetric matrix is in its packed lower triangle."""
    row, column = np.indices((size, size))
    high, low = np.maximum(row, column), np.minimum(row, column)
    return (high * (high + 1) // 2 + low).astype(np.uint32)


def assemble_upper(
    size: int, groups: Sequence[Elements]
) -> tuple[Indices, Indices, Indices, Reals]:
    """The unknowns that occur, and over those: row starts, columns and values (entries, 2).

    Each row begins with its diagonal entry.
    """
    used = np.zeros(size, bool)
    for group in groups:
        used[group.unknowns] = True
    local, count = (np.cumsum(used) - 1).astype(np.uint32), int(used.sum())
    # With an element's unknowns in rising order, its share of a row is a plain run of them.
    orders = [_rising(local[group.unknowns]) for group in groups]
    members = np.concatenate([np.empty(0, np.uint32), *(rising.ravel() for rising, _ in orders)])
    runs = [np.tile(np.arange(r.shape[1], 0, -1, dtype=np.uint8), len(r)) for r, _ in orders]
    starts, columns = _pattern(count, members, np.concatenate([np.empty(0, np.uint8), *runs]))
    values = np.zeros((len(columns), 2))
    for group, (rising, order) in zip(groups, orders, strict=True):
        layout = (rising, order, packed_index(order.shape[1]))
        _scatter(starts, columns, values, *layout, group.matrices, group.rows, group.first_form % 2)
    return np.flatnonzero(used), starts, columns, values


@njit(cache=True)
def _rising(unknowns: Indices) -> tuple[Indices, Indices]:
    """Each row sorted, and where its values stood. Counting has no branches to mispredict."""
    rising, order = np.empty_like(unknowns), np.empty(unknowns.shape, np.uint8)
    for element in range(len(unknowns)):
        for local in range(unknowns.shape[1]):
            rank = np.uint32(0)
            for other in range(unknowns.shape[1]):
                earlier = np.uint32(other < local)  # breaks ties
                rank += np.uint32(unknowns[element, other] < unknowns[element, local] + earlier)
            rising[element, rank], order[element, rank] = unknowns[element, local], local
    return rising, order


@njit(cache=True)
def _occurrences(size: int, members: Indices) -> tuple[Indices, Indices]:
    """For each unknown, its places in `members`."""
    starts = np.zeros(size + 2, np.int64)
    for unknown in members:
        starts[unknown + 2] += 1
    starts = np.cumsum(starts)
    places = np.empty(len(members), np.uint32)
    for place, unknown in enumerate(members):
        places[starts[unknown + 1]] = place
        starts[unknown + 1] += 1
    return starts, places


@njit(cache=True)
def _pattern(size: int, members: Indices, runs: Indices) -> tuple[Indices, Indices]:
    first, places = _occurrences(size, members)
    starts = np.zeros(size + 1, np.int32)
    columns = np.empty(runs.sum() + 1, np.int32)
    seen = np.full(size, -1, np.int32)
    end = 0
    for row in range(size):
        for occurrence in range(first[row], first[row + 1]):
            place = item(places, occurrence)
            for step in range(runs[place]):
                column = item(members, place + step)
                columns[np.uint64(end)] = column  # kept only if new
                end += seen[column] != row
                seen[column] = row
        starts[row + 1] = end
    return starts, columns[:end]


@njit(cache=True)
def _scatter(
    starts: Indices,
    columns: Indices,
    values: Reals,
    rising: Indices,
    order: Indices,
    packed: Indices,
    matrices: Reals,
    rows: Indices,
    slot: int,
) -> None:
    size, width = len(starts) - 1, rising.shape[1]
    _, forms, entries = matrices.shape
    first, places = _occurrences(size, rising.ravel())
    entry_of = np.empty(size, np.uint32)
    for row in range(size):
        if first[row] == first[row + 1]:
            continue
        for entry in range(starts[row], starts[row + 1]):
            entry_of[np.uint32(item(columns, entry))] = entry
        for occurrence in range(first[row], first[row + 1]):
            place = np.int64(item(places, occurrence))
            element = place // width
            source, line = item(rows, element) * forms * entries, item(order, place) * width
            for other in range(place, (element + 1) * width):
                entry = item(entry_of, item(rising, other))
                at = source + item(packed, line + item(order, other))
                values[entry, np.uint8(slot)] += item(matrices, at)
                if forms == 2:
                    values[entry, 1] += item(matrices, at + entries)
            # An unknown that an element has twice gets both halves of their entry.
            repeat = place + 1
            while repeat < (element + 1) * width and item(rising, repeat) == row:
                at = source + item(packed, line + item(order, repeat))
                for form in range(forms):
                    values[starts[row], slot + form] += item(matrices, at + form * entries)
                repeat += 1
