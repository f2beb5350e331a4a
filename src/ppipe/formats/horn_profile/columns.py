"""What the heading of a horn's table says that each column holds."""

import re
from typing import NamedTuple

from ppipe.formats.sketch.table import unit_in

# In the order in which words are tried: "radial distance" is a radius.
_ROLES = {
    "other": r"angle|winkel|slope|thickness|outer|outside|perimeter|volume|flare|cutoff|side|delta",
    "radius": r"r|rh|rv|rho|rad|radi\w+|rayon",
    "diameter": r"d|dia|diam\w*|durchmesser|ø|⌀",
    "area": r"s|a|area|csa|fläche|flaeche|querschnitt\w*|aire|surface",
    "x": "x",
    "y": "y",
    "z": "z",
    "axial": r"l|len|length|länge|laenge|dist\w*|pos|position|axial|axis|depth|abstand|tiefe",
}
_SIZES = ("radius", "diameter", "area")
_PLANES = r"r?[hv]|hor\w*|ver\w*"
_SEPARATORS = r"[;\t|]", r",(?![^(\[]*[)\]])", r" {2,}", r"(?<=[)\]]) "
_BRACKETED = r" ?[(\[][^)\]]*[)\]]"
_SPACED_NAME = re.compile(rf"[^\s(\[]+(?:{_BRACKETED}| (?:in |/ )?(?:mm|cm|m|in|inch\w*)\b\S*)?")


class Column(NamedTuple):
    role: str | None
    unit: str | None  # of length, which an area has squared
    in_one_plane: bool = False  # horizontal or vertical


def columns_named(above: list[str], width: int) -> list[Column]:
    """From the lowest line above the rows that names the columns. Empty if none does."""
    below: list[str | None] = [None] * width  # a row of units may stand under the names
    for text in above[:-20:-1]:
        text = re.sub(r"^slices\W*", "", text)
        for names in _ways_to_split(text):
            columns = [_column(name) for name in names[:width]]
            if len(columns) < width:
                continue
            known = sum(column.role not in (None, "other") for column in columns)
            has_size = any(column.role in _SIZES and column.unit for column in columns)
            if known >= 2 or (has_size and len(names) == width):
                pairs = zip(columns, below, strict=True)
                return [column._replace(unit=column.unit or unit) for column, unit in pairs]
            if sum(bool(column.unit) for column in columns) >= 2:
                below = [column.unit for column in columns]
    return [Column(None, unit) for unit in below] if any(below) else []


def unit_in_remarks(above: list[str]) -> str | None:
    remarks = (re.search(r"\b(?:units?\W+|in +)(\w+)", text) for text in above[::-1])
    return next(filter(None, (unit_in(remark[1]) for remark in remarks if remark)), None)


def _ways_to_split(text: str) -> list[list[str]]:
    separated = (re.split(separator, text) for separator in _SEPARATORS)
    ways = [[name.strip() for name in names if name.strip()] for names in separated]
    return [*ways, _SPACED_NAME.findall(text)]


def _column(name: str) -> Column:
    words = re.findall(r"[^\W\d_²]+|⌀", name)
    if {"wall", "length"} <= set(words):  # along the wall, not the axis
        return Column("other", None)
    roles = (role for role, said in _ROLES.items() if any(re.fullmatch(said, w) for w in words))
    in_one_plane = any(re.fullmatch(_PLANES, word) for word in words)
    return Column(next(roles, None), unit_in(re.sub(r"sq(uare|\.)?", " ", name)), in_one_plane)
