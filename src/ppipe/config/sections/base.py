"""The base of every section of settings: a frozen model that reads values as people type them."""

import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

Positive = Annotated[float, Field(ge=0.001, le=1000)]
Positives = Annotated[tuple[Positive, ...], Field(min_length=1, max_length=16)]

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+([eE][+-]?\d+)?")
_THOUSANDS_COMMA = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class OutsideSliceError(RuntimeError):
    """A stage read a setting that its rule does not pass, so a change to it would rerun nothing."""


class Section(BaseModel):
    """A frozen group of settings. The string under a field is its entry in the key reference."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    @field_validator("*", mode="before")
    @classmethod
    def _read_as_typed(cls, value: Any, info: ValidationInfo) -> Any:
        kinds = _kinds_of(cls, info.field_name)
        if value is None:
            return None
        if tuple in kinds:
            items = value if isinstance(value, list | tuple) else [value]
            return [_read(item, kinds) for item in items]
        return _read(value, kinds)

    if not TYPE_CHECKING:  # a visible __getattr__ would let misspelt settings past the type checker

        def __getattr__(self, name: str) -> Any:
            if name in type(self).model_fields:
                raise OutsideSliceError(
                    f"{type(self).__name__}.{name} is not among the settings passed to this stage"
                )
            return super().__getattr__(name)


def _read_number(value: Any) -> Any:
    """Normalize the ways that people spell a number, and refuse those with two readings."""
    if isinstance(value, bool):
        raise ValueError("give a number, not a truth value")
    if not isinstance(value, str):
        return value
    text = value.replace("\N{MINUS SIGN}", "-")
    if _THOUSANDS_COMMA.fullmatch(text):
        raise ValueError(
            "the comma could mark decimals or thousands: "
            f"write {text.replace(',', '.')} or {text.replace(',', '')}"
        )
    if _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    try:
        number = float(text)
    except ValueError:
        return text
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


@cache
def _kinds_of(section: type[BaseModel], name: str) -> frozenset[Any]:
    """Every type in a field's annotation: {tuple, float, NoneType, ...} for an optional list."""
    return frozenset(_parts(section.model_fields[name].annotation))


def _parts(annotation: Any) -> Iterator[Any]:
    kind = get_origin(annotation) or annotation
    if isinstance(kind, type) or kind is Literal:
        yield kind
    for argument in get_args(annotation):
        yield from _parts(argument)


def _read(value: Any, kinds: frozenset[Any]) -> Any:
    if isinstance(value, list | tuple) and tuple in kinds:
        return [_read(item, kinds) for item in value]
    if isinstance(value, str):
        value = value.strip().lower() if Literal in kinds else value.strip()
        if str in kinds and _CONTROL.search(value):  # as "horns\new.txt" is, in double quotes
            raise ValueError("it holds a control character. Write paths with / or in single quotes")
    return _read_number(value) if kinds & {int, float} else value
