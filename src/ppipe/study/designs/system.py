"""The plug with which the whole driver comes closest to its target level."""

from collections.abc import Mapping
from pathlib import Path

from ppipe.config.settings import Settings
from ppipe.config.user_files import OBJECTIVE_FILES
from ppipe.design.objectives.system import SystemLevel
from ppipe.formats.frd_zma import read_frd
from ppipe.geometry.driver import Driver
from ppipe.study.air import air_of
from ppipe.study.bands import optimization_frequencies
from ppipe.study.designs.base import PENALTIES, Design, Rating
from ppipe.study.system import system


def objective(settings: Settings, driver: Driver, files: Mapping[str, Path]) -> SystemLevel:
    frequencies = optimization_frequencies(settings)
    areas = driver.diaphragm_area, driver.exit_area
    model = system(settings, air_of(settings), files, areas, frequencies, "frequencies")
    if "target_file" in files:
        level = read_frd(files["target_file"]).magnitude.at(frequencies, "frequencies")
    else:
        level = model.respond_lumped(driver.chamber_depth, *areas).level
    target = level + settings.system.target_offset_db
    return SystemLevel(model, target, driver.waveguide_length, settings.objective.worst_weight)


_TARGET = ("system.level", "system.target_file", "system.target_offset_db")
_READS = (*PENALTIES, "objective.worst_weight", "motor", "load", *_TARGET)
DESIGN = Design("System", Rating.AS_BUILT, objective, _READS, OBJECTIVE_FILES)
