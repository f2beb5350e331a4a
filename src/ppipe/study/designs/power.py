"""The loudest plug."""

from typing import TYPE_CHECKING

from ppipe.config.settings import Settings
from ppipe.study.designs.base import PENALTIES, Design, Rating

if TYPE_CHECKING:
    from ppipe.design.objectives.base import Objective
    from ppipe.geometry.driver import Driver
    from ppipe.study.inputs import StudyInputs


def objective(settings: Settings, driver: "Driver", inputs: "StudyInputs") -> "Objective":
    from ppipe.design.objectives.outlet import Power
    from ppipe.study.target import target_of

    return Power(target_of(settings, driver, fixed=True))


DESIGN = Design("Power", Rating.LOUDNESS, objective, PENALTIES)
