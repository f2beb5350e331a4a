"""The system around the plug, and the level that it is to give."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ppipe.acoustics.ports import PISTON
from ppipe.arrays import Complexes, Reals
from ppipe.attached.drive import FOIL, Drive
from ppipe.attached.field_load import FieldLoad
from ppipe.attached.load import Load
from ppipe.attached.motion import rigid_motion
from ppipe.attached.plane_load import PlaneLoad
from ppipe.attached.remembered import remembered
from ppipe.attached.system import System
from ppipe.config.settings import Settings
from ppipe.geometry.driver import Driver
from ppipe.study.air import air_of
from ppipe.study.curves import read_curve
from ppipe.study.inputs import StudyInputs
from ppipe.study.load import known_frequencies, load_impedance
from ppipe.study.motor import motor

_WINDOW_STEP_DEG = 5


def system_of(settings: Settings, driver: Driver, inputs: StudyInputs) -> System:
    air, rigid = air_of(settings), rigid_motion(driver.profile)
    coil = motor(settings.motor, air, float(rigid.swept[0]))
    drive = Drive(air, coil, inputs.motion or rigid, FOIL if inputs.motion else PISTON)
    load: Load
    if inputs.throat:
        load = FieldLoad(air, inputs.throat)
    else:
        impedance = remembered(partial(load_impedance, settings))
        load = PlaneLoad(air, impedance, driver.exit_area, driver.waveguide_length)
    volume = driver.chamber_depth * driver.diaphragm_area
    return System(
        air, drive, load, remembered(_ears(settings, load)), rigid, volume, driver.exit_area
    )


def _ears(settings: Settings, load: Load) -> Callable[[Reals], Complexes]:
    level = settings.system.level
    if level in ("throat", "half_space"):
        return load.throat if level == "throat" else load.half_space
    widest = settings.system.window_deg if level == "window" else 0.0
    return _listeners(load, np.linspace(0, widest, 1 + int(np.ceil(widest / _WINDOW_STEP_DEG))))


def _listeners(load: Load, angles: Reals) -> Callable[[Reals], Complexes]:
    assert isinstance(load, FieldLoad), "checked with the study"
    return partial(load.listeners, angles=angles)


def heard_at(system: System, angle_deg: float) -> System:
    return replace(system, ears=remembered(_listeners(system.load, np.array([angle_deg]))))


def lumped_level(system: System, frequencies: Reals) -> Reals:
    return system.level(system.lumped(frequencies))


def target_level(
    settings: Settings, system: System, inputs: StudyInputs
) -> Callable[[Reals], Reals]:
    """dB SPL, and NaN where a target's file says nothing."""
    offset, file = settings.system.target_offset_db, inputs.files.get("target_file")
    if file is None:
        return remembered(lambda frequencies: lumped_level(system, frequencies) + offset)
    curve = read_curve(settings, "target_file", file).magnitude

    def from_file(frequencies: Reals) -> Reals:
        level = np.interp(frequencies, curve.frequencies, curve.values)
        return np.where(curve.covers(frequencies), level + offset, np.nan)

    return from_file


def judged_band(settings: Settings, inputs: StudyInputs) -> tuple[float, float] | None:
    """The design's band, as far as the user's files among the inputs cover it."""
    covered = [np.array([settings.frequencies.min_hz, settings.frequencies.max_hz])]
    if "load_file" in inputs.files and (known := known_frequencies(settings)) is not None:
        covered.append(known)
    if "target_file" in inputs.files:
        target = read_curve(settings, "target_file", inputs.files["target_file"])
        covered.append(target.magnitude.frequencies)
    low, high = max(band[0] for band in covered), min(band[-1] for band in covered)
    return (float(low), float(high)) if low < high else None
