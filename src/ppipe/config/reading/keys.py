"""The settings as a flat table of dotted keys, and what each allows, in words."""

import difflib
from collections.abc import Iterable
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ppipe.config.settings import Settings

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_NOUNS = {bool: "true or false", str: "text", dict: "keys with a list of values each"}


@cache
def sections() -> dict[str, type[BaseModel]]:
    kinds = {name: field.annotation for name, field in Settings.model_fields.items()}
    return {
        name: kind
        for name, kind in kinds.items()
        if isinstance(kind, type) and issubclass(kind, BaseModel)
    }


@cache
def fields() -> dict[str, FieldInfo]:
    """Every setting that holds a value, by dotted key."""
    table: dict[str, FieldInfo] = {}
    for name, field in Settings.model_fields.items():
        if name in sections():
            table |= {f"{name}.{key}": leaf for key, leaf in sections()[name].model_fields.items()}
        else:
            table[name] = field
    return table


def is_text(key: str) -> bool:
    """Whether the setting is a name, which may look like a number."""
    return key in fields() and allowed(key) == _NOUNS[str]


def nearest_key(unknown: str) -> tuple[str, bool]:
    """The valid key most like this dotted one, and whether it is close enough to be a slip."""
    section, _, name = unknown.lower()[:100].rpartition(".")

    def likeness(key: str) -> float:
        key_section, _, key_name = key.rpartition(".")
        score = difflib.SequenceMatcher(None, name, key_name).ratio()
        if key_name.startswith(f"{name}_"):  # the unit was left off
            score = max(score, 0.8)
        return score + 0.25 * (key_section == section) + 0.2 * (key_name == name)

    nearest = max([*sections(), *fields()], key=likeness)
    return nearest, likeness(nearest) >= 0.85


def allowed(key: str) -> str:
    field = fields()[key]
    return _describe(field.annotation, field.metadata)


def _describe(annotation: Any, metadata: Iterable[Any] = ()) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        inner = [rule for extra in arguments[1:] for rule in getattr(extra, "metadata", [])]
        return _describe(arguments[0], [*metadata, *inner])
    if origin in (Union, UnionType):
        return ", or ".join(_describe(kind, metadata) for kind in arguments if kind is not NoneType)
    if origin is Literal:
        return f"{', '.join(arguments[:-1])} or {arguments[-1]}"
    if origin is tuple and ... not in arguments:
        return f"a pair, each {_describe(arguments[0])}"
    if origin is tuple:
        most = "".join(f" of up to {r.max_length}" for r in metadata if hasattr(r, "max_length"))
        return f"a list{most}, each {_describe(arguments[0])}"
    if annotation in (int, float):
        return f"{'a whole number' if annotation is int else 'a number'} {_range(metadata)}".strip()
    return _NOUNS[origin or annotation]


def _range(metadata: Iterable[Any]) -> str:
    rules = list(metadata)
    bounds = {
        name: f"{getattr(rule, name):g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
        for name in _BOUNDS
        for rule in rules
        if hasattr(rule, name)
    }
    if bounds.keys() == {"ge", "le"}:
        low, high = bounds.values()
        return f"equal to {low}" if low == high else f"from {low} to {high}"
    return " and ".join(f"{_BOUNDS[name]} {bound}" for name, bound in bounds.items())
