"""The loudest plug."""

from collections.abc import Mapping
from pathlib import Path

from ppipe.config.settings import Settings
from ppipe.design.objectives.base import Objective
from ppipe.design.objectives.outlet import Power
from ppipe.geometry.driver import Driver
from ppipe.study.designs.base import PENALTIES, Design, Rating
from ppipe.study.target import target_of


def objective(settings: Settings, driver: Driver, files: Mapping[str, Path]) -> Objective:
    return Power(target_of(settings, driver, fixed=True))


DESIGN = Design("Power", Rating.LOUDNESS, objective, PENALTIES)
