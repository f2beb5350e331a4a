"""The ideal response that a study asks for."""

from ppipe.config.settings import Settings
from ppipe.design.target import Target
from ppipe.geometry.driver import Driver
from ppipe.study.air import air_of
from ppipe.units import MM


def target_of(settings: Settings, driver: Driver, fixed: bool = False) -> Target:
    """With `fixed`, the default target, whatever the study's is."""
    ratio, delay = ("exit", "fitted") if fixed else (settings.target.ratio, settings.target.delay)
    if isinstance(ratio, str):
        by_exit = (driver.dome_arc / driver.exit_radius) ** 2
        ratio = by_exit if ratio == "exit" else driver.compression_ratio
    length = driver.outlet_position if isinstance(delay, str) else delay * MM
    play = driver.plug_length / 2 if delay == "fitted" else 0.0
    return Target(air_of(settings), driver.chamber_depth, ratio, (length - play, length + play))
