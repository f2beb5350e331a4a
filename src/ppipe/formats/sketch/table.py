"""Points in (r, z) from a table of text."""

import re
from itertools import groupby, takewhile

import numpy as np

from ppipe.arrays import Reals
from ppipe.formats.numbers import decimal_mark, is_number, read_number, split_cells
from ppipe.formats.rows import is_comment, is_no_value, without_remark
from ppipe.formats.sketch.drawing import (
    MAX_POINTS,
    TOO_MANY_POINTS,
    Drawing,
    SketchError,
    without_repeats,
)
from ppipe.formats.tables import line_error

_ROLES = {
    "r": r"r|rho|rad\w*|rayon",
    "diameter": r"d|dia\w*|durchmesser|ø|⌀",
    "z": r"z|h|height|höhe|depth|axial\w*",
    "x": "x",
    "y": "y",
    "outline": r"outline|body|ring|loop|part|polygon|contour|solid|piece|id",
}
_UNITS = {
    "mm": r"mm|millimet\w+",
    "cm": r"cm|centimet\w+",
    "inch": r"inch(?:es)?|in(?! +[a-z])|zoll",
    "m": r"m|met(?:re|er)s?",
}
_ANY_UNIT = "|".join(_UNITS.values())
_NAME = re.compile(rf"[^\s(\[]+(?: ?[(\[][^)\]]*[)\]]| (?:in |/ )?(?:{_ANY_UNIT})\b)?")
_SEPARATOR = re.compile(r"\S *[;\t|,] *\S|^[;\t|,]|\d[;\t|,]$")

NumberedCells = tuple[int, list[str]]  # its line, and its cells


def read_table(source: str, text: str, closed: bool) -> Drawing:
    """`closed` is for outlines, which blank lines, a label or a repeated point tell apart."""
    advice = "Give a row of r and z for each point, or a DXF sketch."
    above, blocks = table_of(source, text, advice)
    rows = [row for block in blocks for row in block]
    width = len(rows[0][1])
    names = _column_names(above, width)
    roles = {role: n for n, name in reversed(list(enumerate(names))) if (role := _role(name))}
    columns, axis = _point_columns(roles, rows, width)
    points = numbers_in(source, rows, columns)
    if columns[0] == roles.get("diameter"):
        points[:, 0] /= 2
    strokes = [points]
    if closed:
        label = roles.get("outline")
        strokes = _outlines(
            points, blocks, [] if label is None else [row[label] for _, row in rows]
        )
    return Drawing(
        {"": [without_repeats(stroke) for stroke in strokes]},
        _unit([names[column] for column in columns] if names else [], above),
        axis,
        ("r", "z") if axis else ("x", "y"),
        is_table=True,
    )


def table_of(source: str, text: str, advice: str) -> tuple[list[str], list[list[NumberedCells]]]:
    """The text above the rows, and blocks of rows that are all equally wide."""
    above, blocks = _blocks(text)
    rows = [row for block in blocks for row in block]
    if len(rows) < 2:
        raise SketchError(f"it holds no table of points. {advice}")
    if len(rows) > MAX_POINTS:
        raise SketchError(TOO_MANY_POINTS)
    width = int(np.median([len(cells) for _, cells in rows]))
    for line, cells in rows:
        if len(cells) != width:
            message = f"this row has {len(cells)} columns and the others have {width}."
            raise line_error(source, line, f"{message} Correct or remove it.")
    return above, blocks


def _blocks(text: str) -> tuple[list[str], list[list[NumberedCells]]]:
    """The text above the rows, and the runs of rows that nothing interrupts."""
    above: list[str] = []
    blocks: list[list[NumberedCells]] = [[]]
    for line, raw in enumerate(text.split("\n"), start=1):
        raw = raw.strip(" ")[:2000]
        bare = "" if is_comment(raw) else re.sub(r"[()\[\]]", " ", without_remark(raw))
        cells = split_cells(bare.strip()) if bare.strip() else []
        started = bool(blocks[0])
        leading = list(takewhile(is_number, cells))
        if len(leading) > 1 and not any(map(is_no_value, cells)):
            blocks[-1].append((line, leading))
        elif (started and leading) or _is_row(bare, cells, first=not started):
            blocks[-1].append((line, cells))
        elif not started:
            above.append(raw.lower().replace('"', "").strip("*#%!/;, \t"))
        elif blocks[-1]:
            blocks.append([])
    return [text for text in above if text], [block for block in blocks if block]


def _is_row(text: str, cells: list[str], first: bool) -> bool:
    """Whether a line is a labelled or a damaged point, which must not pass for a title."""
    numbers = [cell for cell in cells if re.fullmatch(r"[+-]?[\d.,．]+", cell)]
    words = [cell for cell in cells if cell not in numbers and not is_no_value(cell)]
    if not numbers or len(words) > 1 or len(cells) > 4:
        return False
    if len(numbers) > 1 or not words:
        return len(cells) > 1 or not first or bool(_SEPARATOR.search(text))
    return bool(_SEPARATOR.search(text)) and _role(words[0].lower()) != "outline"


def _column_names(above: list[str], width: int) -> list[str]:
    below = [""] * width  # a row of units may stand under the names
    for text in above[:-20:-1]:
        separated = [name.strip() for name in re.split(r"[;\t|,]", text) if name.strip()]
        for names in (separated[:width], _NAME.findall(text)):
            if len(names) == width and sum(bool(_role(name)) for name in names) >= 2:
                return [f"{name} {unit}".strip() for name, unit in zip(names, below, strict=True)]
            if len(names) == width and all(map(unit_in, names)):
                below = names
    return []


def _role(name: str) -> str | None:
    words = [word for word in re.split(r"[\s_(\[/.]+", name) if word]
    found = (r for word in words for r, pattern in _ROLES.items() if re.fullmatch(pattern, word))
    return next(found, None)


def _point_columns(
    roles: dict[str, int], rows: list[NumberedCells], width: int
) -> tuple[list[int], str | None]:
    """Two columns, and "y" if they are known to be the radius and the axial position."""
    radial = roles.get("r", roles.get("diameter"))
    axial = next((roles[name] for name in "zxy" if name in roles), None)
    if radial is not None and axial is not None:
        return [radial, axial], "y"
    spatial = [roles[name] for name in "xyz" if name in roles] or list(range(width))
    if len(spatial) == 3:  # points in space, of a sketch in one plane
        spatial = [n for n in spatial if len({cells[n] for _, cells in rows}) > 1]
    if len(spatial) != 2:
        raise SketchError(
            f"the table has {width} columns, and no heading that tells them apart. Head them r "
            "and z. With decimal commas, separate the columns by semicolons or tabs."
        )
    return spatial, None if roles.keys() & {"x", "y"} else "y"


def numbers_in(source: str, rows: list[NumberedCells], columns: list[int]) -> Reals:
    # No length here is in the thousands, so 1,250 has one reading.
    mark = decimal_mark(["0", *cells] for _, cells in rows)
    points = np.empty((len(rows), len(columns)))
    for n, (line, cells) in enumerate(rows):
        for k, column in enumerate(columns):
            try:
                points[n, k] = read_number(cells[column], mark)
            except ValueError as reason:
                message = f"{cells[column][:40]!r} in column {column + 1} {reason}."
                raise line_error(source, line, f"{message} Correct that row.") from None
    return points


def _outlines(points: Reals, blocks: list[list[NumberedCells]], labels: list[str]) -> list[Reals]:
    sizes = [len(list(run)) for _, run in groupby(labels)]
    if max(sizes, default=1) == 1:  # no labels, or ones that number the points
        sizes = [len(block) for block in blocks]
    if max(sizes) == 1:  # a blank line after every row
        sizes = [len(points)]
    outlines = []
    for run in np.split(points, np.cumsum(sizes)[:-1]):
        rest = without_repeats(run)
        while len(rest):
            returns = np.flatnonzero((rest[1:] == rest[0]).all(axis=1))
            end = returns[0] + 1 if returns.size else len(rest)
            if end < 3:
                raise SketchError(
                    "the outline that starts at {} has under three points. Leave blank lines "
                    "only between outlines.",
                    rest[0],
                )
            outlines.append(np.vstack([rest[:end], rest[:1]]))
            rest = rest[end + 1 :]
    return outlines


def _unit(names: list[str], above: list[str]) -> str | None:
    stated = {unit for name in names if (unit := unit_in(name))}
    if len(stated) > 1:
        raise SketchError("its columns are in different units. Give both in the same one.")
    remarks = (re.search(r"\b(?:units?\W+|in +)(\w+)", text) for text in above[::-1])
    in_remarks = (unit_in(remark[1]) for remark in remarks if remark)
    return next(iter(stated), None) or next(filter(None, in_remarks), None)


def unit_in(text: str) -> str | None:
    found = (u for u, words in _UNITS.items() if re.search(rf"(?<![a-z])({words})(?![a-z])", text))
    return next(found, None)
