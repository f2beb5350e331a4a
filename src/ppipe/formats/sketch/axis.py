"""Finding a drawing's axis of revolution: each line that it could be is tried and weighed."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.formats.sketch.drawing import Axis, Drawing, SketchError, constant_coordinate, extent
from ppipe.formats.sketch.halves import GAP, Half, LopsidedError, half_about, mismatch

_ACROSS = {"y": 0, "x": 1}
_CLEARLY_WIDER = 1.1


def best_half(drawing: Drawing, strokes: list[Reals], along: str | None, closed: bool) -> Half:
    """`along` is the file's axis that the axis of revolution is parallel to, if that is known."""
    gap = GAP * extent(strokes)
    halves, errors = [], []
    wider_first = np.argsort(-np.ptp(np.concatenate(strokes), axis=0)).tolist()
    for across in [_ACROSS[along]] if along else wider_first:
        try:
            halves.append(_half(drawing, strokes, across, closed, gap))
        except SketchError as error:
            errors.append(error)
    if along and halves:
        return halves[0]
    weights = [_weight(half, drawing, closed, gap) for half in halves]
    if halves and max(weights) >= (1 if errors else 0.5) and weights.count(max(weights)) == 1:
        return halves[int(np.argmax(weights))]
    if errors:
        raise min(errors, key=lambda error: closed and isinstance(error, LopsidedError))
    raise SketchError(
        "either x or y could be its axis of revolution. Set geometry.sketch_axis to the one that "
        "the sound travels along."
    )


def may_be_whole(half: Half) -> bool:
    """Whether a profile is symmetric in itself: a V-shaped ring, or a whole dome off the axis."""
    (profile,), across = half.chains, half.axis.across
    middle = Axis(across, (profile[:, across].min() + profile[:, across].max()) / 2)
    if half.was_whole or constant_coordinate(profile) is not None:
        return False
    return mismatch(middle, [profile], [profile], GAP * extent([profile])) is None


def _half(drawing: Drawing, strokes: list[Reals], across: int, closed: bool, gap: float) -> Half:
    """About the file's own axis, unless centre lines mark only others."""
    marked = sorted({line.position for line in drawing.centre_lines if line.across == across})
    if not marked or min(map(abs, marked)) < gap:
        return half_about(Axis(across, 0.0), strokes, closed, drawing.is_table)
    halves, errors = [], []
    for position in [*marked[:20], 0.0]:
        try:
            halves.append(half_about(Axis(across, position), strokes, closed, drawing.is_table))
        except SketchError as error:
            errors.append(error)
    if halves and halves[-1].axis.position == 0:
        if halves[-1].was_whole:
            return halves[-1]
        halves = halves[:-1] or halves
    if not halves:
        raise errors[0]
    halves = [half for half in halves if half.was_whole] or halves
    halves = [half for half in halves if _inner_radius(half) == 0] or halves
    if max(abs(half.axis.position - halves[0].axis.position) for half in halves) > gap:
        raise SketchError("several of its centre lines could be the axis. Keep only that one.")
    return halves[0]


def _inner_radius(half: Half) -> float:
    return min(chain[:, 0].min() for chain in half.in_rz())


def _weight(half: Half, drawing: Drawing, closed: bool, gap: float) -> float:
    """How much speaks for this axis."""
    chains, axis = half.in_rz(), half.axis
    is_marked = any(
        line.across == axis.across and abs(line.position - axis.position) < gap
        for line in drawing.centre_lines
    )
    weight = 4 * half.was_whole + 0.5 * is_marked
    if closed:  # a plug has a body on its axis
        return weight + any((chain[:-1, 0] < 1e-3 * gap).sum() > 1 for chain in chains)
    # A diaphragm runs outward all the way, and is wider than it is deep.
    radii, heights = chains[0].T
    if not weight and radii.max() < _CLEARLY_WIDER * np.ptp(heights):
        return 0
    runs_outward = abs(np.diff(radii)).sum() < np.ptp(radii) + gap and np.ptp(radii) > gap
    return weight + 2 * runs_outward + (np.ptp(radii) > _CLEARLY_WIDER * np.ptp(heights))
