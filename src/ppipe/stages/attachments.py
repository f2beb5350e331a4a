"""What a stage must read for all that is attached to the plug, and for its scenarios."""

from ppipe.config.settings import Settings
from ppipe.stages.stage import OPTIMIZATION
from ppipe.study.designs.base import Design
from ppipe.study.diaphragm import is_flexible
from ppipe.study.load import LOAD_SETTINGS, is_field

SYSTEM = ("motor", *LOAD_SETTINGS, "system.level", "system.window_deg")


def solved_parts(settings: Settings) -> tuple[str, ...]:
    """The roles of a flexible diaphragm's modes and of a horn's sound field, if there are any."""
    return ("diaphragm",) * is_flexible(settings) + ("horn",) * is_field(settings)


def system_if_coupled(settings: Settings) -> tuple[str, ...]:
    """A rigid dome on a plane-wave load is joined to the plug afterwards, by small algebra."""
    return SYSTEM if solved_parts(settings) else ()


def tolerance_keys(settings: Settings) -> tuple[str, ...]:
    stiffness = ("tolerances.stiffness_percent",) * is_flexible(settings)
    return ("tolerances.wall_mm", "tolerances.chamber_mm", *stiffness)


def task_settings(settings: Settings, design: Design) -> tuple[str, ...]:
    """All that decides a design's optimization, but for the optimizer's own section."""
    keys = (*OPTIMIZATION, "mesh.max_refined_cells", *design.reads, *SYSTEM * design.attached)
    if not design.robust:
        return keys
    return (*keys, "objective.robust", *tolerance_keys(settings) * settings.objective.robust)


def shape_count(settings: Settings, design: Design) -> int:
    """How many plugs each of its evaluations solves."""
    given, robust = settings.tolerances, design.robust and settings.objective.robust
    return 1 + 2 * robust * (bool(given.wall_mm) + bool(given.chamber_mm))
