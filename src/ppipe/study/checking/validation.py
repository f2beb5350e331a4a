"""The one validation that `ppipe check` and the workflow share. It lists all errors together."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ppipe.config.reading.problems import FILE_LINES, FILE_PROBLEMS, StudyError, shown, with_line
from ppipe.config.reading.values import read_values
from ppipe.config.reading.yaml_file import read_study_file
from ppipe.config.settings import STUDY_FORMAT_VERSION, Settings
from ppipe.config.user_files import USER_FILES
from ppipe.study.checking.advice import find_warnings
from ppipe.study.checking.checks import find_problems
from ppipe.study.checking.geometry import CheckedGeometry, build_geometry, geometry_warnings
from ppipe.study.checking.splines import spline_problems, spline_warnings
from ppipe.study.designs import design_named
from ppipe.study.shaping import moves_entrances
from ppipe.study.start import DESIGN_FILE, start_files, start_problems


@dataclass(frozen=True)
class Checked:
    """Settings that can run: users' files have absolute paths, and no dimension is left open."""

    settings: Settings
    warnings: tuple[str, ...]
    stated: frozenset[str] = field(default=frozenset(), compare=False)  # the keys given a value


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> Checked:
    return validate(merge(read_study_file(path), overrides or {}), path.parent, str(path))


def merge(raw: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """As in Snakemake, mappings merge and all else replaces. An override's key may be dotted."""
    merged = dict(raw)
    for key, value in overrides.items():
        section, dotted, name = str(key).partition(".")
        if key == FILE_LINES:  # of a second file
            continue
        if key == FILE_PROBLEMS:
            value = [*merged.get(key, []), *value]
        elif dotted:
            value = {name: value}
        before = merged.get(section)
        if isinstance(before, Mapping) and isinstance(value, Mapping | None):
            value = {**before, **(value or {})}
        merged[section] = value
    if FILE_LINES in merged:
        merged[FILE_LINES] = {
            key: line for key, line in raw[FILE_LINES].items() if _at(merged, key) is _at(raw, key)
        }
    return merged


def _at(values: Any, key: str) -> Any:
    for name in key.split("."):
        values = values.get(name) if isinstance(values, Mapping) else None
    return values


def validate(
    raw: Mapping[str, Any], folder: Path = Path(), source: str = "The study", fits: bool = True
) -> Checked:
    """Check plain values. `folder` is where the paths in them start; `source` heads the errors.

    `fits` says whether to fit splines within the limits, which can take seconds.
    """
    _refuse_newer_format(raw.get("format_version"), source)
    reading = read_values(raw)
    given = _with_absolute_paths(reading.settings, folder)
    settings, layout, faults = build_geometry(given, reading.refused)
    problems = [
        *raw.get(FILE_PROBLEMS, []),
        *reading.problems,
        *(fault.message for fault in faults),
        *find_problems(settings, layout, reading.refused),
        *start_problems(settings),
    ]
    if settings.optimizer.start and not problems:
        problems += _start_misfits(settings)
    if fits and layout and not problems:
        problems += spline_problems(settings, layout)
    if problems or layout is None:
        lines = raw.get(FILE_LINES, {})
        raise StudyError(source, [with_line(problem, lines) for problem in problems])
    warnings = (
        *geometry_warnings(given.geometry, layout),
        *find_warnings(settings, layout),
        *(spline_warnings(settings, layout) if fits else ()),
    )
    return Checked(settings, warnings, reading.stated)


def _start_misfits(settings: Settings) -> list[str]:
    from ppipe.artifacts.meshes import load_layout  # a study without a start is checked sooner
    from ppipe.study.stored_mesh import misfits

    mesh = start_files(settings)["start_mesh"]
    only_splines = all(moves_entrances(settings, design_named(name)) for name in settings.designs)
    if not (different := misfits(mesh, settings, only_splines)):
        return []
    if (
        different == ["layout"]
        and settings.geometry.layout == "annular"
        and load_layout(mesh).slits.walls
    ):
        return [
            "optimizer.start: that design is made of splines and has entrances of its own, which a "
            "level set cannot take over. Set optimizer.shape to splines, or give its outline.dxf "
            "as geometry.section_file."
        ]
    return [
        f"optimizer.start: that design was made for another {', '.join(different)}. Copy the "
        "sections geometry and entrance from the study that made it."
    ]


def read_geometry(raw: Mapping[str, Any], folder: Path) -> CheckedGeometry:
    """The geometry alone, whether or not the study is valid."""
    reading = read_values(raw)
    return build_geometry(_with_absolute_paths(reading.settings, folder), reading.refused)


def _refuse_newer_format(version: Any, source: str) -> None:
    """Alone, because a newer file's other keys would only be reported as unknown."""
    if str(version).isdecimal() and float(str(version)) > STUDY_FORMAT_VERSION:
        problem = (
            f"format_version is {shown(version)}, and this ppipe reads up to version "
            f"{STUDY_FORMAT_VERSION}. Upgrade ppipe."
        )
        raise StudyError(source, [problem])


def _with_absolute_paths(settings: Settings, folder: Path) -> Settings:
    for section, key in USER_FILES.values():
        if name := getattr(getattr(settings, section), key):
            settings = _replace(settings, section, key, _locate(name, folder))
    if name := settings.optimizer.start:
        settings = _replace(settings, "optimizer", "start", _locate_start(name, folder))
    return settings


def _locate_start(name: str, folder: Path) -> str:
    """Results lie under the working folder, so a design is looked for there too."""
    beside_study = _locate(name, folder)
    path = Path(beside_study if os.access(beside_study, os.F_OK) else _locate(name, Path()))
    return str(path.parent if path.name == DESIGN_FILE else path)


def _locate(name: str, folder: Path) -> str:
    """A path typed on Windows has backslashes, which elsewhere may also be part of a name."""
    with suppress(OSError, ValueError):
        if (as_typed := folder.absolute() / name).exists():
            return str(as_typed.resolve())
    path = Path(name.replace("\\", "/"))
    with suppress(OSError, ValueError, RuntimeError):  # the file's reader reports a bad name
        path = (folder / path.expanduser()).resolve()
    return str(folder.absolute() / path)


def _replace(settings: Settings, section: str, key: str, value: Any) -> Settings:
    changed = getattr(settings, section).model_copy(update={key: value})
    return settings.model_copy(update={section: changed})
