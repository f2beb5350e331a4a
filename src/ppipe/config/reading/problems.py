"""How faults in a study are worded and reported together."""

import json
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from ppipe.errors import PpipeError

# What only the text shows travels among a study's values, under these keys.
FILE_PROBLEMS = "problems in the file"
FILE_LINES = "lines in the file"

_MOST_LISTED = 50
_LONGEST_VALUE = 70


class StudyError(PpipeError):
    """Everything that is wrong with a study, one fault a line."""

    def __init__(self, source: str, problems: Iterable[str]) -> None:
        self.source = source
        self.problems = list(dict.fromkeys(problems))
        count = len(self.problems)
        lines = [f"{source} has {count} error{'s' if count > 1 else ''}:"]
        lines += [f"  - {problem}" for problem in self.problems[:_MOST_LISTED]]
        if count > _MOST_LISTED:
            lines.append(f"  ... and {count - _MOST_LISTED} more.")
        super().__init__("\n".join(lines))


def with_line(problem: str, lines: Mapping[str, int]) -> str:
    """A problem that starts with a key, and that key's line if the file gave its value."""
    line = lines.get(problem.partition(" ")[0])
    return f"{problem} (line {line})" if line and " line " not in problem else problem


def shown(value: Any) -> str:
    """A user's value on one short line, much as they typed it."""
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, int) and value.bit_length() > 64:
        return "a huge number"
    try:
        return printable(json.dumps(value, ensure_ascii=False, default=str))
    except (TypeError, ValueError):
        return f"a {type(value).__name__}"


def printable(text: Any) -> str:
    """Short, and without the control characters that a terminal would obey."""
    full = str(text)
    short = full if len(full) <= _LONGEST_VALUE else full[: _LONGEST_VALUE - 3] + "..."
    return "".join("?" if unicodedata.category(letter)[0] == "C" else letter for letter in short)
