"""The plug with which the whole driver comes closest to its target level."""

from typing import TYPE_CHECKING

from ppipe.config.settings import Settings
from ppipe.study.designs.base import PENALTIES, Design, Rating

if TYPE_CHECKING:
    from ppipe.design.objectives.base import Objective
    from ppipe.geometry.driver import Driver
    from ppipe.study.inputs import StudyInputs


def objective(settings: Settings, driver: "Driver", inputs: "StudyInputs") -> "Objective":
    from ppipe.design.objectives.polars import Polars
    from ppipe.design.objectives.smooth import Smooth
    from ppipe.design.objectives.system import SystemLevel
    from ppipe.design.ripple import RippleGrid
    from ppipe.study.system import heard_at, system_of, target_level

    given, system = settings.objective, system_of(settings, driver, inputs)
    target = None if given.goal == "smooth" else target_level(settings, system, inputs)
    terms: tuple[Polars, ...] = ()
    if given.polar_weight:
        listeners = [heard_at(system, angle) for angle in given.polar_angles_deg]
        terms = (Polars(system, target, listeners, given.polar_weight),)
    if target:
        return SystemLevel(system, target, terms)
    grid = RippleGrid(settings.frequencies.min_hz, settings.frequencies.max_hz)
    return Smooth(system, grid, given.treble_db, terms)


_OBJECTIVE = ("objective.worst_weight", "objective.polar_weight", "objective.polar_angles_deg")
_TARGET = ("system.target_file", "system.target_columns", "system.target_offset_db")
_READS = (*PENALTIES, "objective.goal", "objective.treble_db", *_OBJECTIVE, *_TARGET)
DESIGN = Design("System", Rating.AS_BUILT, objective, _READS, robust=True, attached=True)
