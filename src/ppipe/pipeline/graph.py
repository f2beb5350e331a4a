"""What each rule reads and writes. The rules in `workflow/rules` wire these steps together."""

from collections.abc import Mapping
from dataclasses import dataclass

from ppipe.config.user_files import OBJECTIVE_FILES, USER_FILES
from ppipe.study.designs import BASELINE

_LIMITS = ("manufacturing.min_wall_mm", "manufacturing.min_gap_mm", "manufacturing.taper_mm")
_PHYSICS = ("air", "losses", "solver")
_BAND = ("frequencies.min_hz", "frequencies.max_hz")
_DESIGN = (*_PHYSICS, *_BAND, "frequencies.optimization", *_LIMITS)
_PENALTIES = ("objective.wavefront_weight", "objective.tikhonov")
_RESPONSE = (*_PHYSICS, *_BAND, "frequencies.evaluation", "target")
_SYSTEM_TARGET = ("system.level", "system.target_file", "system.target_offset_db")

# What a design's objective reads. Changing the target, say, must leave the power design alone.
_OBJECTIVES = {
    "power": _PENALTIES,
    "tracking": ("objective", "target"),
    "tracking_lossless": ("objective", "target"),
    "system": (*_PENALTIES, "objective.worst_weight", "motor", "load", *_SYSTEM_TARGET),
}


@dataclass(frozen=True)
class Step:
    settings: tuple[str, ...]  # sections, or dotted keys
    files: Mapping[str, str]  # role: name
    after: str | None = None  # the role of its input that comes last in the workflow
    user_files: tuple[str, ...] = ()


STEPS = {
    "entrance": Step(
        ("geometry", "entrance", *_DESIGN, "target", "objective"), {"entrance": "entrance.nc"}
    ),
    "mesh": Step(
        ("geometry", "mesh.size_mm", "manufacturing.min_gap_mm"),
        {"mesh": "mesh.nc"},
        after="entrance",
    ),
    "baseline": Step(_LIMITS, {"design": "{design}/design.nc"}, after="mesh"),
    "optimize": Step(
        (*_DESIGN, "optimizer"),
        {"design": "{design}/design.nc"},
        after="mesh",
        user_files=OBJECTIVE_FILES,
    ),
    "lossless": Step(_RESPONSE, {"lossless": "{design}/response_lossless.nc"}, after="design"),
    "response": Step(
        _RESPONSE,
        {"response": "{design}/response_lossy.nc", "field": "{design}/field.nc"},
        after="design",
    ),
    "verify": Step(
        (*_PHYSICS, "target", "mesh.max_refined_cells"),
        {"verification": "{design}/verification.nc"},
        after="response",
    ),
    "tolerances": Step(
        (*_PHYSICS, "tolerances"), {"tolerances": "{design}/tolerances.nc"}, after="response"
    ),
    "two_port": Step(
        (*_PHYSICS, "system.min_hz", "system.max_hz", "system.points"),
        {"two_port": "{design}/two_port.nc"},
        after="design",
    ),
    "system": Step(
        ("air", "motor", "load", "system"),
        {
            "system": "{design}/system.nc",
            "frd": "{design}/driver.frd",
            "zma": "{design}/driver.zma",
        },
        after="two_port",
        user_files=tuple(USER_FILES),
    ),
    "export": Step(
        ("manufacturing",),
        {
            "part": "{design}/part.nc",
            "stl": "{design}/plug.stl",
            "threemf": "{design}/plug.3mf",
            "vtu": "{design}/shape.vtu",
            "sections": "{design}/sections.svg",
            "dxf": "{design}/sections.dxf",
        },
        after="design",
    ),
}

_MAKERS = {role: rule for rule, step in STEPS.items() for role in step.files}
DESIGN_ROLES = tuple(role for role in _MAKERS if role not in ("entrance", "mesh", "lossless"))


def rule_that_makes(role: str, design: str) -> str:
    return "baseline" if (role, design) == ("design", BASELINE) else _MAKERS[role]


def settings_read(rule: str, design: str) -> tuple[str, ...]:
    return STEPS[rule].settings + (_OBJECTIVES[design] if rule == "optimize" else ())


def user_files_read(rule: str, design: str) -> tuple[str, ...]:
    return () if rule == "optimize" and design != "system" else STEPS[rule].user_files


def settings_behind(rule: str, design: str, entrance_search: bool) -> tuple[str, ...]:
    """Every setting that a rule's outputs depend on, through its inputs too."""
    after = STEPS[rule].after
    if after is None or (after == "entrance" and not entrance_search):
        return settings_read(rule, design)
    earlier = settings_behind(rule_that_makes(after, design), design, entrance_search)
    return earlier + settings_read(rule, design)
