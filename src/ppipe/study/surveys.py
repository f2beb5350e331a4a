"""What a cavity must be solved with, for its reduced plug to answer for a study's system."""

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.rig import Rig, bare_rig
from ppipe.config.settings import Settings
from ppipe.design.scenarios import NOMINAL
from ppipe.design.survey import surveyed
from ppipe.geometry.driver import Driver
from ppipe.study.air import air_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.system import judged_band, system_of


def rigs_to_hold(
    settings: Settings, driver: Driver, inputs: StudyInputs, stiffnesses: list[float]
) -> list[Rig]:
    if not inputs.coupled:
        return [bare_rig(air_of(settings))]
    system = system_of(settings, driver, inputs)
    return [system.stiffened(1 + stiffness).rig for stiffness in stiffnesses]


def surveyed_throughout(
    cavity: Cavity, settings: Settings, driver: Driver, inputs: StudyInputs
) -> Cavity:
    """The nominal part's, over the band of the results too, and with its dome made rigid too."""
    rigs = rigs_to_hold(settings, driver, inputs, [NOMINAL.stiffness])
    rigid = [system_of(settings, driver, inputs).rigid().rig] if inputs.motion else []
    cavity = surveyed(cavity, rigs + rigid, (settings.system.min_hz, settings.system.max_hz))
    band = judged_band(settings, inputs)
    return surveyed(cavity, rigs, band) if band else cavity
