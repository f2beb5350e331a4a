"""Refusing curves that cross themselves or each other."""

from collections.abc import Iterator

import numpy as np

from ppipe.arrays import Reals
from ppipe.formats.sketch.drawing import SketchError, is_closed

_BATCH = 128
_ROUNDING = 1e-9


def refuse_crossings(chains: list[Reals], size: float) -> None:
    """Outlines may touch each other, and keep the specks that rounding leaves at a knife edge."""
    starts = np.concatenate([chain[:-1] for chain in chains])
    ends = np.concatenate([chain[1:] for chain in chains])
    owner = np.repeat(np.arange(len(chains)), [len(chain) - 1 for chain in chains])
    for first, second, place, clear in _meetings(starts, ends):
        chain = chains[owner[first]]
        if owner[first] != owner[second]:
            if clear > 1e-4 * size:
                raise SketchError("two outlines cross at {}. Join them into one.", place)
        elif not is_closed(chain):
            raise SketchError("the profile crosses itself at {}. Check its points' order.", place)
        else:
            loop = signed_area(np.vstack([place, starts[first + 1 : second + 1], place]))
            if min(abs(loop), abs(signed_area(chain) - loop)) > (1e-3 * size) ** 2:
                message = "an outline crosses itself at {}. Check its points' order."
                raise SketchError(message, place)
    for chain in chains:
        if not is_closed(chain):
            _refuse_doubling_back(chain)


def signed_area(outline: Reals) -> float:
    """Positive if the outline, which repeats its first point, runs anticlockwise."""
    return float(_cross(outline[:-1], outline[1:]).sum() / 2)


def _refuse_doubling_back(chain: Reals) -> None:
    steps = np.diff(chain, axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    if (reverses := (steps[:-1] * steps[1:]).sum(axis=1) < _ROUNDING - 1).any():
        message = "the profile turns back along itself at {}. Check its points' order."
        raise SketchError(message, chain[reverses.argmax() + 1])


def _meetings(starts: Reals, ends: Reals) -> Iterator[tuple[int, int, Reals, float]]:
    """Segments that meet and are not neighbours, where, and how far each passes the other."""
    low, high, steps = np.minimum(starts, ends), np.maximum(starts, ends), ends - starts
    lengths = np.linalg.norm(steps, axis=1)
    for begin in range(0, len(starts), _BATCH):
        own = np.arange(begin, min(begin + _BATCH, len(starts)))
        near = np.flatnonzero(((low <= high[own].max(0)) & (high >= low[own].min(0))).all(axis=1))
        overlap = ((low[own, None] <= high[near]) & (high[own, None] >= low[near])).all(axis=2)
        rows, columns = np.nonzero(overlap & (near > own[:, None] + 1))
        i, j = own[rows], near[columns]
        turn = _cross(steps[i], steps[j])
        slanted = np.abs(turn) > _ROUNDING * lengths[i] * lengths[j]
        i, j, turn = i[slanted], j[slanted], turn[slanted]
        offset = starts[j] - starts[i]
        s, t = _cross(offset, steps[j]) / turn, _cross(offset, steps[i]) / turn
        inside_i, inside_j = np.minimum(s, 1 - s), np.minimum(t, 1 - t)
        clear = np.abs(turn) * np.minimum(inside_i / lengths[j], inside_j / lengths[i])
        for n in np.flatnonzero(np.minimum(inside_i, inside_j) >= -_ROUNDING):
            yield i[n], j[n], starts[i[n]] + s[n] * steps[i[n]], clear[n]


def _cross(a: Reals, b: Reals) -> Reals:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
