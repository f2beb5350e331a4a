"""Ath's .afp: numbered points in mm, joined by splines and lines into the horn's solid."""

import re
from collections.abc import Iterator

import numpy as np
import scipy  # loads a subpackage at its first use, which keeps `ppipe check` quick

from ppipe.arrays import Reals
from ppipe.formats.horn_profile.wall import METRES, HornWall
from ppipe.formats.numbers import read_number, split_cells
from ppipe.formats.rows import is_comment, without_remark
from ppipe.formats.sketch.drawing import MAX_POINTS, TOO_MANY_POINTS, SketchError, without_repeats
from ppipe.formats.tables import line_error, numbered_lines

_STATEMENT = re.compile(r'^[ \t"]*([PSL])[ \t,;"]+(\d+[ \t,;"].*)', re.MULTILINE | re.IGNORECASE)
_STEPS_BETWEEN_POINTS = 12

Curves = dict[tuple[int, int], Reals]  # by the numbers of their ends


def is_ath_outline(text: str) -> bool:
    return sum(found[1] in "Pp" for found in _STATEMENT.finditer(text)) > 1


def read_ath_outline(source: str, text: str, exit_radius: float) -> HornWall:
    """The outline's inner side, from the throat to its foremost point and on to its widest."""
    statements = list(_statements(source, text))
    points = {
        int(numbers[0]): np.array(numbers[:0:-1]) * METRES["mm"]
        for _, letter, numbers in statements
        if letter == "P"
    }
    if len(points) > MAX_POINTS:
        raise SketchError(TOO_MANY_POINTS)
    curves: Curves = {}
    for line, letter, numbers in statements:
        if letter != "P":
            first, last = sorted(map(int, numbers))
            through = range(first, last + 1) if letter == "S" else (first, last)
            if (absent := next((n for n in through if n not in points), None)) is not None:
                raise line_error(source, line, f"there is no point {absent}. Export it again.")
            curves[first, last] = _spline(np.array([points[n] for n in through]))
    if not curves:
        raise SketchError(
            "no line S or L joins its points, so it may be cut short. Export it again."
        )

    def distance_from_throat(end: int) -> tuple[bool, float]:
        r, z = points[end]
        fits = abs(r / exit_radius - 1) <= 0.1
        return not fits, z if fits else r

    start = min((end for ends in curves for end in ends), key=distance_from_throat)
    outline = _walk(curves, start)
    return HornWall(outline[: max(outline.argmax(axis=0)) + 1], [])


def _statements(source: str, text: str) -> Iterator[tuple[int, str, list[float]]]:
    for line, row in numbered_lines(text):
        if is_comment(row) or not (found := _STATEMENT.match(without_remark(row))):
            continue
        letter, cells = found[1].upper(), split_cells(found[2])
        form = "P n z r" if letter == "P" else f"{letter} i j"
        try:
            numbers = [read_number(cell, "," if "," in cell else ".") for cell in cells]
        except ValueError:
            numbers = []
        if len(numbers) != form.count(" "):
            raise line_error(source, line, f"this is not of the form '{form}'. Correct it.")
        yield line, letter, numbers


def _spline(points: Reals) -> Reals:
    points = without_repeats(points)
    if len(points) < 3:
        return points
    along = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    steps = np.arange((len(points) - 1) * _STEPS_BETWEEN_POINTS + 1) / _STEPS_BETWEEN_POINTS
    curve = scipy.interpolate.CubicSpline(along, points)(
        np.interp(steps, np.arange(len(points)), along)
    )
    curve[::_STEPS_BETWEEN_POINTS] = points
    return np.asarray(curve)


def _walk(curves: Curves, start: int) -> Reals:
    """Around the outline, setting off by the curve that runs most nearly along the axis."""
    unused = {**curves, **{ends[::-1]: curve[::-1] for ends, curve in curves.items()}}

    def angle(ends: tuple[int, int]) -> float:
        return abs(np.arctan2(*np.diff(unused[ends][[0, -1]], axis=0)[0]))

    passed, at = [], start
    while onward := [ends for ends in unused if ends[0] == at]:
        ends = min(onward, key=angle)
        passed.append(unused.pop(ends))
        unused.pop(ends[::-1], None)
        at = ends[1]
    return np.vstack(passed)
