"""Reading a study file into plain values, within limits and without YAML 1.1's surprises.

PyYAML parses the text. Values are built here, so that a repeated key is reported, `1e-3` is a
number, `012` is twelve and `no` or a date stays text.
"""

import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from ppipe.config.reading.problems import StudyError, printable, shown
from ppipe.textfiles import read_text

MAX_STUDY_BYTES = 2**20
MAX_NESTING = 20
MAX_VALUES = 50_000  # with every alias expanded

# Faults that only the text shows travel under this key, for validation to list with the others.
FILE_PROBLEMS = "problems in the file"

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_REAL = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[+-]?\.(inf|nan)", re.IGNORECASE)
_FRACTION = re.compile(r"[0-9]+([eE][+-]?[0-9]+)?")
_PLAIN_TAGS = re.compile(r"tag:yaml.org,2002:(str|int|float|bool|null|seq|map)")
_HINTS = {
    "unknown escape": "Write paths with / or in single quotes.",
    "escape sequence": "Write paths with / or in single quotes.",
    "undefined alias": "Put text that starts with * in quotes.",
}
_GENERAL_HINT = (
    "Check the indentation, the brackets and quotes, and that a space follows each colon, "
    "on that line and the one before."
)


class _UnreadableError(Exception):
    """The file cannot be read any further."""


def read_study_file(path: Path) -> dict[str, Any]:
    return parse_study(read_text(path, MAX_STUDY_BYTES), str(path))


def parse_study(text: str, source: str) -> dict[str, Any]:
    builder = _Builder()
    try:
        root = _only_document(text)
        values = builder.build(root, ()) if root else None
    except yaml.YAMLError as error:
        raise StudyError(source, [_syntax_problem(error, text)]) from None
    except _UnreadableError as error:
        raise StudyError(source, [str(error)]) from None
    if not isinstance(values, dict | None):
        problem = f"It holds {shown(values)}. A study is lines of `key: value`, as in `study: a`."
        raise StudyError(source, [problem])
    return {**(values or {}), **({FILE_PROBLEMS: builder.problems} if builder.problems else {})}


def _only_document(text: str) -> yaml.Node | None:
    if not text.strip():  # more likely a failed save than a wish for the full default study
        raise _UnreadableError("It is empty. `ppipe init DIR` writes a study to start from.")
    documents = [node for node in yaml.compose_all(_without_tabs(text), _Composer) if node.value]
    if len(documents) > 1:
        raise _UnreadableError(
            f"Line {_line(documents[1])} starts a second document. Keep one study in a file, and "
            "remove the line of three dashes."
        )
    return documents[0] if documents else None


def _without_tabs(text: str) -> str:
    """YAML forbids tabs, but they have one reading unless they indent together with spaces."""
    indents = list(re.finditer(r"^[ \t]+(?=[^\s#])", text, re.MULTILINE))
    tabbed = next((indent for indent in indents if "\t" in indent[0]), None)
    if tabbed and any(" " in indent[0] for indent in indents):
        line = text.count("\n", 0, tabbed.start()) + 1
        raise _UnreadableError(f"Line {line} is indented with a tab. Indent all lines with spaces.")
    return text.replace("\t", " ")


def _syntax_problem(error: yaml.YAMLError, text: str) -> str:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return f"It is not valid YAML: {str(error).splitlines()[0]}. Remove that character."
    cause = printable(error.problem)
    hint = next((hint for sign, hint in _HINTS.items() if sign in str(error)), _GENERAL_HINT)
    # An unclosed bracket or a missing colon is only noticed on a later line.
    opened = error.context_mark if "block" not in (error.context or "block") else None
    number = (opened or error.problem_mark).line
    line = printable("".join(text.split("\n")[number : number + 1]).strip())
    return f"Line {number + 1} (`{line}`) is not valid YAML: {cause}. {hint}"


def _check_size(depth: int, count: int, mark: Any) -> None:
    if depth > MAX_NESTING:
        raise _UnreadableError(
            f"Line {mark.line + 1} is nested more than {MAX_NESTING} deep, or holds an alias of "
            "itself. A study needs about four levels."
        )
    if count > MAX_VALUES:
        raise _UnreadableError(
            f"By line {mark.line + 1} it holds more than the limit of {MAX_VALUES:,} values, "
            "with aliases expanded. Shorten the lists, or use fewer aliases."
        )


class _Composer(yaml.BaseLoader):
    depth = count = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        self.count += 1
        _check_size(self.depth, self.count, self.get_mark())
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


class _Builder:
    def __init__(self) -> None:
        self.problems: list[str] = []
        self.count = 0

    def build(self, node: yaml.Node, keys: tuple[str, ...], depth: int = 1) -> Any:
        self.count += 1
        _check_size(depth, self.count, node.start_mark)
        if not _PLAIN_TAGS.fullmatch(node.tag):
            raise _UnreadableError(f"Line {_line(node)} has a tag, {shown(node.tag)}. Remove it.")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, keys, depth)
        if isinstance(node, yaml.SequenceNode):
            self._name_decimal_commas(node, keys)
            return [self.build(item, keys, depth + 1) for item in node.value]
        quoted = isinstance(node, yaml.ScalarNode) and node.style
        return node.value if quoted or keys == ("study",) else _plain_scalar(node.value)

    def _mapping(self, node: yaml.Node, keys: tuple[str, ...], depth: int) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        name, before = "", node
        for key, item in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise _UnreadableError(f"Line {_line(key)} has a list or mapping as a key.")
            if item.value == "" and _split_by_comma(before, key):  # {size_mm: 0,39}
                own[name] = f"{before.value},{key.value}"
                continue
            name, before = key.value.strip(), item
            value = self.build(item, (*keys, name), depth + 1)
            parents = value if isinstance(value, list) else [value]
            if name == "<<" and all(isinstance(parent, dict) for parent in parents):
                for parent in parents:
                    inherited = parent | inherited
                continue
            if name in own:
                self.problems.append(
                    f"{printable('.'.join((*keys, name)))} is given twice: as {shown(own[name])} "
                    f"on line {lines[name]} and as {shown(value)} on line {_line(key)}. "
                    "Give it once."
                )
            own[name], lines[name] = value, _line(key)
        return inherited | own

    def _name_decimal_commas(self, node: yaml.Node, keys: tuple[str, ...]) -> None:
        """`[0,5, 0,6]` is four numbers to YAML, and two to whoever typed it."""
        neighbours = list(pairwise(node.value))
        split = [(left, right) for left, right in neighbours if _split_by_comma(left, right)]
        spaced = any(right.start_mark.index > left.end_mark.index + 1 for left, right in neighbours)
        if split and (spaced or (len(neighbours) == 1 and split[0][0].value == "0")):
            whole, part = (item.value for item in split[0])
            self.problems.append(
                f"{printable('.'.join(keys))} has {whole},{part} on line {_line(node)}, which "
                f"could be one number or two. Write {whole}.{part}, or {whole}, {part}."
            )


def _split_by_comma(left: yaml.Node, right: yaml.Node) -> bool:
    return (
        all(isinstance(node, yaml.ScalarNode) and not node.style for node in (left, right))
        and right.start_mark.index == left.end_mark.index + 1
        and right.start_mark.line == left.end_mark.line
        and bool(_INTEGER.fullmatch(left.value) and _FRACTION.fullmatch(right.value))
    )


def _plain_scalar(text: str) -> Any:
    if _INTEGER.fullmatch(text):
        return int(text)
    if _REAL.fullmatch(text):
        return float(text)
    if _NOT_FINITE.fullmatch(text):
        return float(text.replace(".", ""))
    return _WORDS.get(text.lower(), text)


def _line(node: yaml.Node) -> int:
    return node.start_mark.line + 1
