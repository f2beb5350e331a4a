"""Splitting a line into cells, and reading numbers in the spelling of any locale."""

import re
from collections.abc import Iterable

_NUMBER = re.compile(r"[+-]?(\d[\d.,]{0,40}|[.,]\d{1,40})([eEdD][+-]?\d{1,4})?", re.ASCII)
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?\d{1,3}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_QUOTED = re.compile(r'"([^"]*)"|([^\s",;|]+)')
_FIRM_SEPARATOR = re.compile(r"[;\t|]")


def split_cells(line: str) -> list[str]:
    """The cells that are not empty. A comma separates cells only where nothing else does."""
    if line.count('"') == 2 and line[0] == line[-1] == '"':
        line = line[1:-1]  # a spreadsheet took the whole line for one cell
    if '"' in line:
        cells = [without_spacing(quoted or bare) for quoted, bare in _QUOTED.findall(line)]
        return [cell for cell in cells if cell]
    parts = _FIRM_SEPARATOR.split(line)
    if len(parts) > 1:
        line = " ".join(map(without_spacing, parts))
    cells = [cell for word in line.split() if (cell := word.strip(","))]
    if len(cells) == 1 or (cells and len(parts) == 1 and cells[0].count(",") > 1):
        return [cell for part in line.split(",") if (cell := without_spacing(part))]
    return cells


def is_number(cell: str) -> bool:
    if not _NUMBER.fullmatch(cell):
        return False
    return cell.count(".") + cell.count(",") < 2 or bool(_GROUPED.fullmatch(cell))


def decimal_mark(rows: Iterable[list[str]]) -> str | None:
    """The mark that decides whether 1,250 is near one or a thousand; None if nothing shows it."""
    certain, in_values, in_frequencies = set(), set(), set()
    for row in rows:
        for column, cell in enumerate(row):
            if not (mark := _last_mark(cell)) or not is_number(cell):
                continue
            if not _TWO_READINGS.fullmatch(cell):
                certain.add(mark)
            elif column:
                in_values.add(mark)
            else:
                in_frequencies.add(mark)
    marks = certain or in_values or in_frequencies - {","}
    return marks.pop() if len(marks) == 1 else None


def read_number(cell: str, mark: str | None) -> float:
    """The value of a cell. A ValueError says what is wrong with it."""
    if not is_number(cell):
        raise ValueError("is not a number")
    own_mark = _last_mark(cell)
    if _TWO_READINGS.fullmatch(cell):
        if mark is None:
            raise ValueError(
                "could hold decimals or thousands: use a decimal point and no thousands separator"
            )
        own_mark = mark
    text = cell.replace("." if own_mark == "," else ",", "") if own_mark else _digits(cell)
    value = float(text.replace(",", ".").lower().replace("d", "e"))
    if abs(value) > 1e30:
        raise ValueError("is too large")
    return value


def _last_mark(cell: str) -> str:
    """The last point or comma, unless it is repeated and so marks thousands."""
    mark = "." if cell.rfind(".") > cell.rfind(",") else ","
    return mark if cell.count(mark) == 1 else ""


def _digits(cell: str) -> str:
    return cell.replace(".", "").replace(",", "")


def without_spacing(cell: str) -> str:
    cell = cell.strip()
    return re.sub("[ '’]", "", cell) if _SPACED.fullmatch(cell) else cell
