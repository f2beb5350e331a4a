"""What only a study file's text shows: repeated keys, decimal commas, and each key's line."""

import re
from itertools import pairwise
from typing import Any

from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from ppipe.config.reading.keys import is_text
from ppipe.config.reading.problems import printable, shown

MAX_NESTING = 20
MAX_VALUES = 50_000  # with every alias expanded
TAG = "tag:yaml.org,2002:"

_PLAIN_TAGS = re.compile(f"{TAG}(str|int|float|bool|null|seq|map)")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]{1,18},[0-9]+([eE][+-]?[0-9]+)?")


class UnreadableError(Exception):
    """The file cannot be read any further."""


class Proofreader:
    """Walks the nodes before they become values, and mends those that have just one reading."""

    def __init__(self) -> None:
        self.problems: list[str] = []
        self.lines: dict[str, int] = {}
        self._count = 0

    def read(self, node: Node, key: str = "", depth: int = 1) -> None:
        self._count += 1
        check_size(depth, self._count, node.start_mark)
        if not _PLAIN_TAGS.fullmatch(str(node.tag)):
            raise UnreadableError(f"Line {line_of(node)} has a tag, {shown(node.tag)}. Remove it.")
        if isinstance(node, MappingNode):
            self._read_mapping(node, key, depth)
        elif isinstance(node, SequenceNode):
            self._name_decimal_commas(node, key)
            for item in node.value:
                self.read(item, key, depth + 1)
        elif key == "study" or (is_text(key) and node.tag != TAG + "null"):
            node.tag = TAG + "str"  # the name 007 is not the number 7

    def _read_mapping(self, node: Node, within: str, depth: int) -> None:
        entries: dict[str, tuple[Node, Node]] = {}
        before = node
        for name, item in node.value:
            if not isinstance(name, ScalarNode):
                raise UnreadableError(f"Line {line_of(name)} has a list or mapping as a key.")
            if item.value == "" and _split_by_comma(before, name):  # {size_mm: 0,39}
                before.value, before.tag = f"{before.value},{name.value}", TAG + "str"
                continue
            before, name.value = item, name.value.strip()
            if item.value == "":  # to YAML 1.2, the colon in {slits:} is a part of the key
                name.value = name.value.removesuffix(":")
            key = f"{within}.{name.value}" if within else name.value
            name.tag = TAG + ("merge" if name.value == "<<" else "str")
            self.read(item, key, depth + 1)
            if name.value == "<<" and "<<" in entries:  # the earlier one wins
                item = _joined(entries["<<"][1], item)
            elif name.value in entries:
                first, value = entries[name.value]
                self.problems.append(
                    f"{printable(key)} is given twice: {_as(value)}on line {line_of(first)} and "
                    f"{_as(item)}on line {line_of(name)}. Give it once."
                )
            entries[name.value], self.lines[key] = (name, item), line_of(name)
        node.value = list(entries.values())

    def _name_decimal_commas(self, node: Node, key: str) -> None:
        """`[0,5, 0,6]` is four numbers to YAML, and two to whoever typed it."""
        neighbours = list(pairwise(node.value))
        split = [(left, right) for left, right in neighbours if _split_by_comma(left, right)]
        spaced = any(right.start_mark.index > left.end_mark.index + 1 for left, right in neighbours)
        may_be_one = len(neighbours) == 1 and not key.endswith("profile_mm")  # there, r and z
        if split and (spaced or (may_be_one and split[0][0].value == "0")):
            whole, part = (item.value for item in split[0])
            self.problems.append(
                f"{printable(key)} has {whole},{part} on line {line_of(node)}, which "
                f"could be one number or two. Write {whole}.{part}, or {whole}, {part}."
            )


def check_size(depth: int, count: int, mark: Any) -> None:
    if depth > MAX_NESTING:
        raise UnreadableError(
            f"Line {mark.line + 1} is nested more than {MAX_NESTING} deep, or holds an alias of "
            "itself. A study needs about four levels."
        )
    if count > MAX_VALUES:
        raise UnreadableError(
            f"By line {mark.line + 1} it holds more than the limit of {MAX_VALUES:,} values, "
            "with aliases expanded. Shorten the lists, or use fewer aliases."
        )


def line_of(node: Node) -> int:
    return node.start_mark.line + 1


def _split_by_comma(left: Node, right: Node) -> bool:
    return (
        all(isinstance(node, ScalarNode) and not node.style for node in (left, right))
        and right.start_mark.index == left.end_mark.index + 1
        and right.start_mark.line == left.end_mark.line
        and bool(_DECIMAL_COMMA.fullmatch(f"{left.value},{right.value}"))
    )


def _joined(*merged: Node) -> Node:
    parents = [
        p for node in merged for p in (node.value if isinstance(node, SequenceNode) else [node])
    ]
    return SequenceNode(TAG + "seq", parents, merged[0].start_mark, merged[-1].end_mark)


def _as(node: Node) -> str:
    return f"as {printable(node.value)} " if isinstance(node, ScalarNode) and node.value else ""
