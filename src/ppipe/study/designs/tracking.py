"""The plug that comes closest to the ideal response."""

from collections.abc import Mapping
from pathlib import Path

from ppipe.config.settings import Settings
from ppipe.design.objectives.base import Objective
from ppipe.design.objectives.outlet import Level, Tracking
from ppipe.geometry.driver import Driver
from ppipe.study.designs.base import Design, Rating
from ppipe.study.target import target_of


def objective(settings: Settings, driver: Driver, files: Mapping[str, Path]) -> Objective:
    target = target_of(settings, driver)
    if settings.objective.tracking == "level":
        return Level(target, settings.objective.worst_weight)
    return Tracking(target)


DESIGN = Design("Tracking", Rating.RESPONSE, objective, ("objective", "target"))
