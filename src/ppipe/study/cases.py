"""A study as its cases: one for each combination of the values listed under `parameters`."""

import itertools
import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from ppipe.config.reading.problems import StudyError, printable
from ppipe.config.reading.values import read_values
from ppipe.config.settings import Settings
from ppipe.config.user_files import PATHS
from ppipe.study.checking.validation import Checked, merge, validate

MAX_CASES = 2000
_MOST_WARNINGS = 10
_MOST_FITTED = 24  # cases. In a larger study, one with no room for its splines says so in its job

Label = int | float | str
_Position = tuple[int, ...]  # of a case: the place of its value in each list


@dataclass(frozen=True)
class Case:
    index: int  # in the full product, with the last parameter varying fastest
    settings: Settings
    stated: frozenset[str] = frozenset()  # the dotted keys to which the study gives a value
    typed_paths: Mapping[str, str] = field(default_factory=dict)  # by dotted key, as in the study


@dataclass(frozen=True)
class Study:
    cases: Sequence[Case]  # those that can run; a plain study has one
    axes: Mapping[str, list[Label]]  # the varied settings and their values
    warnings: Sequence[str]

    @property
    def settings(self) -> Settings:
        """The first case's, for what all cases share: the name and the designs."""
        return self.cases[0].settings

    @property
    def has_smooth_case(self) -> bool:
        return any(case.settings.objective.goal == "smooth" for case in self.cases)


def expand(raw: Mapping[str, Any], folder: Path, source: str = "The study") -> Study:
    """Validate every case. A value that no case can use is an error; a combination is skipped."""
    shape = read_values({"parameters": raw.get("parameters")})
    lists, problems = dict(shape.settings.parameters), list(shape.problems)
    if not lists:
        checked = validate(raw, folder, source)
        return Study([Case(0, checked.settings, checked.stated)], {}, checked.warnings)
    if lists.pop("designs", None):
        problems.append("parameters: designs cannot vary. List all that you want under `designs`.")
    if (count := math.prod(map(len, lists.values()))) > MAX_CASES:
        problems.append(
            f"parameters gives {count:,} cases. Allowed: up to {MAX_CASES:,}. Split the study."
        )
        raise StudyError(source, problems)

    base = {key: value for key, value in raw.items() if key != "parameters"}
    positions = list(itertools.product(*(range(len(values)) for values in lists.values())))
    valid: dict[_Position, Checked] = {}
    refused: dict[_Position, list[str]] = {}
    typed: dict[_Position, dict[str, str]] = {}
    for position in positions:
        chosen = [(key, lists[key][place]) for key, place in zip(lists, position, strict=True)]
        whole_sections_first = dict(sorted(chosen, key=lambda item: "." in item[0]))
        values = merge(base, whole_sections_first)
        try:
            valid[position] = validate(values, folder, source, count <= _MOST_FITTED)
            typed[position] = _typed_paths(values)
        except StudyError as error:
            refused[position] = error.problems

    problems += _problems_of_unusable_values(valid, refused)
    axes = {} if problems else _axes(lists, valid)
    for key, labels in axes.items():
        repeated = [label for label, times in Counter(labels).items() if times > 1]
        problems += [f"parameters: {key} lists {label} twice. List it once." for label in repeated]
    if problems:
        raise StudyError(source, problems)
    cases = [
        Case(n, valid[at].settings, valid[at].stated, typed[at])
        for n, at in enumerate(positions)
        if at in valid
    ]
    return Study(cases, axes, _warnings(axes, valid, refused))


def _typed_paths(values: Mapping[str, Any]) -> dict[str, str]:
    named = {f"{at}.{key}": (values.get(at) or {}).get(key) for at, key in PATHS}
    return {
        key: str(PurePosixPath(str(path).replace("\\", "/"))) for key, path in named.items() if path
    }


def _problems_of_unusable_values(
    valid: Mapping[_Position, Checked], refused: Mapping[_Position, list[str]]
) -> list[str]:
    explained = {value for position in valid for value in enumerate(position)}
    problems = []
    for position, reasons in refused.items():
        if not valid or not explained.issuperset(enumerate(position)):
            explained.update(enumerate(position))
            problems += reasons
    return problems


def _axes(
    lists: Mapping[str, list[Any]], valid: Mapping[_Position, Checked]
) -> dict[str, list[Label]]:
    """Each value as validation read it, so that "0,5" and "5e-1" are the number 0.5."""
    axes: dict[str, list[Label]] = {}
    for axis, (key, given) in enumerate(lists.items()):
        section, _, name = key.partition(".")
        example = {position[axis]: checked.settings for position, checked in valid.items()}
        read = [vars(getattr(example[place], section)) for place in range(len(given))]
        if not name:
            axes[key] = [
                ", ".join(f"{inner}={_text(values[inner])}" for inner in mapping or ()) or "as set"
                for mapping, values in zip(given, read, strict=True)
            ]
        elif all(type(values[name]) in (int, float) for values in read):
            axes[key] = [values[name] for values in read]
        else:  # a file keeps the name that it was given
            axes[key] = [
                _text(typed if isinstance(values[name], str) else values[name])
                for typed, values in zip(given, read, strict=True)
            ]
    return axes


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return value if isinstance(value, str) else json.dumps(value)


def _warnings(
    axes: Mapping[str, list[Label]],
    valid: Mapping[_Position, Checked],
    refused: Mapping[_Position, list[str]],
) -> list[str]:
    def name(position: _Position) -> str:
        places = zip(axes, position, strict=True)
        return "; ".join(f"{key}: {printable(axes[key][place])}" for key, place in places)

    warnings = [f"The case ({name(at)}) is skipped: {why[0]}" for at, why in refused.items()]
    warnings += dict.fromkeys(text for checked in valid.values() for text in checked.warnings)
    hidden = len(warnings) - _MOST_WARNINGS
    return warnings[:_MOST_WARNINGS] + ([f"There are {hidden} more."] if hidden > 0 else [])
