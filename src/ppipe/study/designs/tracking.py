"""The plug that comes closest to the ideal response."""

from typing import TYPE_CHECKING

from ppipe.config.settings import Settings
from ppipe.study.designs.base import PENALTIES, Design, Rating

if TYPE_CHECKING:
    from ppipe.design.objectives.base import Objective
    from ppipe.geometry.driver import Driver
    from ppipe.study.inputs import StudyInputs


def objective(settings: Settings, driver: "Driver", inputs: "StudyInputs") -> "Objective":
    from ppipe.design.objectives.outlet import Level, Tracking
    from ppipe.study.target import target_of

    kind = Level if settings.objective.tracking == "level" else Tracking
    return kind(target_of(settings, driver))


_READS = (*PENALTIES, "objective.tracking", "objective.worst_weight", "target")
DESIGN = Design("Tracking", Rating.RESPONSE, objective, _READS, robust=True)
