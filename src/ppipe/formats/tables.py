"""Finding the table of numbers in a text file, among its titles, comments and headings."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import numpy as np

from ppipe.arrays import Reals
from ppipe.errors import PpipeError
from ppipe.formats.headings import Heading, find_heading
from ppipe.formats.numbers import decimal_mark, is_number, read_number, split_cells
from ppipe.textfiles import read_text

MAX_BYTES = 16 * 2**20
MAX_LINES = 300_000
MAX_LINE_LENGTH = 1500

Line = tuple[int, str]  # its number, from 1, and its text

_HASH = r"#(?!N/A|DIV/0|VALUE!|NUM!|REF!|NAME\?)"  # but not a spreadsheet's error
_COMMENT = re.compile(rf""""?([*%!]|{_HASH}|//|;(?!;*\s*[-+.\d]))|'""")
_TRAILING_COMMENT = re.compile(rf"[*%]|{_HASH}|//")
_DIGITS = re.compile(r"(?<![\w^.])\d[\d.]*")
_ZERO = re.compile(r"[+-]?0+([.,]0*)?([eEdD][+-]?\d+)?")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|∞)", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    source: str
    notes: list[Line]  # all text above the rows
    heading: Heading
    rows: list[list[str]]
    lines: list[int]
    mark: str | None

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def frequencies(self) -> Reals:
        return self.column(self.heading.frequency_column) * self.heading.hertz

    def column(self, index: int) -> Reals:
        values = np.empty(len(self.rows))
        for n, row in enumerate(self.rows):
            try:
                values[n] = read_number(row[index], self.mark)
            except ValueError as reason:
                message = f"{row[index][:40]!r} in column {index + 1} {reason}. Correct that row."
                raise line_error(self.source, self.lines[n], message) from None
        return values


def line_error(source: str, line: int, message: str) -> PpipeError:
    return PpipeError(f"{source}, line {line}: {message}")


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text))


def without_remark(text: str) -> str:
    return _TRAILING_COMMENT.split(text, maxsplit=1)[0].strip()


def read_table_text(path: Path) -> str:
    text = read_text(path, MAX_BYTES)
    if (count := text.count("\n")) > MAX_LINES:
        raise PpipeError(
            f"{path} has {count} lines, over the limit of {MAX_LINES}. "
            "Export it with fewer points, such as 96 an octave."
        )
    return text


def numbered_lines(text: str) -> list[Line]:
    """The lines that hold anything, stripped."""
    lines = enumerate(text.split("\n"), start=1)
    return [(number, line.strip()) for number, line in lines if line.strip(' \t,;"|')]


def parse_table(source: str, lines: Iterable[Line]) -> Table:
    """Rows at 0 Hz are dropped. Any other row that is damaged is an error, never skipped."""
    lines = list(lines)
    cells = _split_lines(source, lines)
    numeric = {number: sum(map(is_number, row)) for number, row in cells.items()}
    whole = [number for number, row in cells.items() if numeric[number] == len(row) > 1]
    if not whole:
        raise PpipeError(
            f"{source} holds no table of numbers. Export the curve as text, with one row of plain "
            "numbers for each frequency and any units in the heading."
        )
    width = Counter(len(cells[number]) for number in whole).most_common(1)[0][0]
    heading = find_heading([line for line in lines if line[0] < whole[0]], width)
    body = range(heading.line + 1 if heading.names else whole[0], whole[-1])
    rows = {
        number: row
        for number, row in cells.items()
        if _is_row(row, numeric[number], width, after_first=number > whole[0])
        or (number in body and len(_DIGITS.findall(" ".join(row))) >= width)
    }
    notes = [line for line in lines if line[0] < next(iter(rows))]
    column = heading.frequency_column
    rows = {number: row for number, row in rows.items() if not _is_zero(row[column : column + 1])}
    for number, row in rows.items():
        if len(row) != width:
            message = f"this row has {len(row)} columns and the others have {width}."
            raise line_error(source, number, f"{message} Correct or remove it.")
    if len(rows) < 2:
        raise line_error(source, whole[0], "a curve needs at least two frequencies above 0 Hz.")
    mark = decimal_mark(rows.values())
    return Table(source, notes, heading, list(rows.values()), list(rows), mark)


def _split_lines(source: str, lines: list[Line]) -> dict[int, list[str]]:
    cells = {}
    for number, text in lines:
        if is_comment(text):
            continue
        if len(text) > MAX_LINE_LENGTH:
            message = f"{len(text)} characters are over the limit of {MAX_LINE_LENGTH} for a row."
            raise line_error(source, number, f"{message} Export one curve, a frequency to a line.")
        cells[number] = _cells(text)
    return cells


def _cells(text: str) -> list[str]:
    """A line's cells, without the remarks that may follow its numbers."""
    cells = split_cells(without_remark(text))
    numbers = list(takewhile(is_number, cells))
    if len(numbers) > 1 and not _NOT_FINITE.fullmatch("".join(cells[len(numbers) :][:1])):
        return numbers
    return cells


def _is_row(cells: list[str], numeric: int, width: int, after_first: bool) -> bool:
    """Whether a line is data, sound or damaged, and not a title, a heading or a footer."""
    if numeric == len(cells):
        return numeric > 1 or (numeric == 1 and after_first)
    if after_first and is_number(cells[0]):
        return True
    if len(cells) != width or numeric == 0:
        return False
    not_finite = sum(bool(_NOT_FINITE.fullmatch(cell)) for cell in cells)
    return numeric + not_finite == width or numeric >= max(2, width - 1)


def _is_zero(cells: list[str]) -> bool:
    return any(_ZERO.fullmatch(cell) for cell in cells)
