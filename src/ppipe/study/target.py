"""The ideal response that a study asks for."""

import numpy as np

from ppipe.attached.motion import rigid_motion
from ppipe.config.settings import Settings
from ppipe.design.target import Target
from ppipe.geometry.driver import Driver
from ppipe.study.air import air_of
from ppipe.units import MM

# Up to this phase over its length a plug is all but lumped, and its shape cannot change the level.
_LUMPED_PHASE = 0.8
_NOTICEABLE_DB = 0.2


def target_of(settings: Settings, driver: Driver, fixed: bool = False) -> Target:
    """With `fixed`, the default target, whatever the study's is."""
    ratio, delay = ("exit", "fitted") if fixed else (settings.target.ratio, settings.target.delay)
    length = driver.outlet_position if isinstance(delay, str) else delay * MM
    play = driver.plug_length / 2 if delay == "fitted" else 0.0
    return Target(air_of(settings), *_lumped(driver, ratio), (length - play, length + play))


def _lumped(driver: Driver, ratio: str | float) -> tuple[float, float]:
    """d and κ."""
    if ratio == "projected":
        swept = float(rigid_motion(driver.profile).swept[0])
        return driver.chamber_depth * driver.diaphragm_area / swept, swept / driver.exit_area
    if ratio == "exit":
        inner = float(driver.profile.at(np.zeros(1))[0, 0])
        flattened = (inner + driver.profile.length) ** 2 - inner**2
        return driver.chamber_depth, flattened / driver.exit_radius**2
    return driver.chamber_depth, driver.compression_ratio if ratio == "slit" else float(ratio)


def unreachable_target(settings: Settings, driver: Driver) -> str | None:
    """Why no plug can meet the ideal response at the band's lower end, if that is so."""
    target, lowest = target_of(settings, driver), np.array([settings.frequencies.min_hz])
    if target.air.wavenumber(lowest)[0] * driver.plug_length > _LUMPED_PHASE:
        return None
    reached = Target(target.air, *_lumped(driver, "projected"), target.delay_range)
    excess = -float(target.error_db(lowest, reached.ideal(lowest))[0])
    if abs(excess) < _NOTICEABLE_DB:
        return None
    return (
        f"target.ratio is {settings.target.ratio}, which at {lowest[0]:g} Hz asks for "
        f"{abs(excess):.1f} dB {'more' if excess > 0 else 'less'} than any plug can give: at low "
        "frequencies only the area that the diaphragm sweeps counts. Set target.ratio: projected."
    )
