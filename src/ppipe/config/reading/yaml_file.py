"""Reading a study file into plain values with ruamel.yaml, and wording what it cannot read."""

import re
import warnings
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.composer import Composer
from ruamel.yaml.error import MarkedYAMLError, ReusedAnchorWarning, YAMLError
from ruamel.yaml.nodes import Node
from ruamel.yaml.resolver import VersionedResolver

from ppipe.config.reading.problems import FILE_LINES, FILE_PROBLEMS, StudyError, printable, shown
from ppipe.config.reading.yaml_nodes import TAG, Proofreader, UnreadableError, check_size, line_of
from ppipe.textfiles import read_text

MAX_STUDY_BYTES = 2**20

_SCALARS = [
    (TAG + kind, re.compile(f"({pattern})$", re.IGNORECASE))
    for kind, pattern in {
        "null": "|~|null",
        "bool": "true|false",
        "int": "[+-]?[0-9]{1,18}",
        "float": r"[+-]?(([0-9]+(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?|\.inf)|\.nan",
    }.items()
]
_HINTS = {
    "unknown escape": "Write paths with / or in single quotes.",
    "escape sequence": "Write paths with / or in single quotes.",
    "undefined alias": "Put text that starts with * in quotes.",
}
_GENERAL_HINT = (
    "Check the indentation, the brackets and quotes, and that a space follows each colon, "
    "on that line and the one before."
)


class _Resolver(VersionedResolver):
    """YAML 1.2's decimal numbers, whatever version a file claims. `no` or a date stays text."""

    @property
    def versioned_resolver(self) -> dict[None, list[tuple[str, re.Pattern[str]]]]:
        return {None: _SCALARS}

    @property
    def processing_version(self) -> tuple[int, int]:
        return 1, 2


class _Composer(Composer):
    nesting = count = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.nesting += 1
        self.count += 1
        check_size(self.nesting, self.count, self.parser.peek_event().start_mark)
        node = super().compose_node(parent, index)
        self.nesting -= 1
        return node


def read_study_file(path: Path) -> dict[str, Any]:
    values, lines = _parse(read_text(path, MAX_STUDY_BYTES), str(path))
    return {**values, FILE_LINES: lines}


def parse_study(text: str, source: str) -> dict[str, Any]:
    return _parse(text, source)[0]


def _parse(text: str, source: str) -> tuple[dict[str, Any], dict[str, int]]:
    """The values, and the line of each dotted key."""
    yaml = YAML(typ="safe", pure=True)
    yaml.Resolver, yaml.Composer = _Resolver, _Composer
    proofreader, values = Proofreader(), None
    try:
        if root := _only_document(yaml, text):
            proofreader.read(root)
            values = yaml.constructor.construct_document(root)
    except YAMLError as error:
        raise StudyError(source, [_syntax_problem(error, text)]) from None
    except UnreadableError as error:
        raise StudyError(source, [str(error)]) from None
    except (ValueError, LookupError, AssertionError):  # as `!!int a` or `%YAML 1.3` raise
        problem = "A tag such as !!int, or a %YAML line, does not fit what follows it. Remove it."
        raise StudyError(source, [problem]) from None
    if not isinstance(values, dict | None):
        problem = f"It holds {shown(values)}. A study is lines of `key: value`, as in `study: a`."
        raise StudyError(source, [problem])
    problems = {FILE_PROBLEMS: proofreader.problems} if proofreader.problems else {}
    return {**(values or {}), **problems}, proofreader.lines


def _only_document(yaml: YAML, text: str) -> Node | None:
    if not text.strip():  # more likely a failed save than a wish for the full default study
        raise UnreadableError("It is empty. `ppipe init DIR` writes a study to start from.")
    with warnings.catch_warnings(action="ignore", category=ReusedAnchorWarning):
        documents = [node for node in yaml.compose_all(_without_tabs(text)) if node.value]
    if len(documents) > 1:
        raise UnreadableError(
            f"Line {line_of(documents[1])} starts a second document. Keep one study in a file, and "
            "remove the line of three dashes."
        )
    return documents[0] if documents else None


def _without_tabs(text: str) -> str:
    """YAML forbids tabs, but they have one reading unless they indent together with spaces."""
    indents = list(re.finditer(r"^[ \t]+(?=[^\s#])", text, re.MULTILINE))
    tabbed = next((indent for indent in indents if "\t" in indent[0]), None)
    if tabbed and any(" " in indent[0] for indent in indents):
        line = text.count("\n", 0, tabbed.start()) + 1
        raise UnreadableError(f"Line {line} is indented with a tab. Indent all lines with spaces.")
    return text.replace("\t", " ")


def _syntax_problem(error: YAMLError, text: str) -> str:
    if not isinstance(error, MarkedYAMLError) or error.problem_mark is None:
        return f"It is not valid YAML: {str(error).splitlines()[0]}. Remove that character."
    cause = printable(error.problem)
    hint = next((hint for sign, hint in _HINTS.items() if sign in str(error)), _GENERAL_HINT)
    # An unclosed bracket or a missing colon is only noticed on a later line.
    opened = error.context_mark if "block" not in (error.context or "block") else None
    number = (opened or error.problem_mark).line
    line = printable("".join(text.split("\n")[number : number + 1]).strip())
    return f"Line {number + 1} (`{line}`) is not valid YAML: {cause}. {hint}"
