"""The system around the plug, from the settings and the user's files by role."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.arrays import Complexes, Reals
from ppipe.attached.system import System
from ppipe.attached.webster import Horn
from ppipe.config.sections.load import LoadSettings
from ppipe.config.sections.motor import MotorSettings
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.formats.throat import ThroatImpedance, read_throat_impedance
from ppipe.study.motor import illustrative_keys, motor
from ppipe.units import CM2, MM

_AREA_AGREEMENT = 0.1


def system(
    settings: Settings,
    air: Air,
    files: Mapping[str, Path],
    areas: tuple[float, float],
    frequencies: Reals,
    band: str,
) -> System:
    """`areas` are the diaphragm's and the exit's; `band` is the section that sets the band."""
    diaphragm_area, exit_area = areas
    return System(
        air,
        frequencies,
        motor(settings.motor, air, diaphragm_area),
        load_impedance(settings.load, air, files, exit_area, frequencies, band),
        half_space=settings.system.level == "half_space",
    )


def load_impedance(
    load: LoadSettings,
    air: Air,
    files: Mapping[str, Path],
    exit_area: float,
    frequencies: Reals,
    band: str,
) -> Complexes:
    """The throat impedance over ρc/S."""
    if load.kind == "tube":
        return np.ones(frequencies.shape, complex)
    if load.kind == "file":
        return _from_file(load, air, files, exit_area).curve.at(frequencies, band)
    if load.mouth_area_cm2 * CM2 < exit_area:
        raise PpipeError(
            f"load.mouth_area_cm2 is {load.mouth_area_cm2:g}, but must be at least the throat's "
            f"{exit_area / CM2:.4g} cm², which geometry.exit_radius_mm sets."
        )
    horn = Horn(load.kind, exit_area, load.mouth_area_cm2 * CM2, load.length_mm * MM)
    return horn.throat_impedance(air, frequencies)


def assumptions(
    settings: Settings, air: Air, files: Mapping[str, Path], areas: tuple[float, float]
) -> list[str]:
    """What the model took for granted and a user may not expect."""
    load, (diaphragm_area, exit_area) = settings.load, areas
    found = _motor_assumptions(settings.motor, diaphragm_area)
    if load.kind == "file":
        found += _from_file(load, air, files, exit_area).warnings
    elif load.kind == "tube" and any(
        getattr(load, key) != LoadSettings.model_fields[key].default
        for key in ("mouth_area_cm2", "length_mm")
    ):
        found.append("load.kind is tube, so the horn's mouth and length are not used.")
    return found


def _motor_assumptions(given: MotorSettings, area: float) -> list[str]:
    found = []
    keys = illustrative_keys(given)
    if keys and keys != illustrative_keys(MotorSettings()):
        found.append(f"The motor keeps illustrative values for {', '.join(keys)}. Give your own.")
    if given.sd_cm2 and abs(given.sd_cm2 * CM2 / area - 1) > _AREA_AGREEMENT:
        found.append(
            f"motor.sd_cm2 is {given.sd_cm2:g}, but the motor drives the geometry's diaphragm of "
            f"{area / CM2:.3g} cm². Change geometry.dome_arc_mm to match the data sheet."
        )
    return found


def _from_file(
    load: LoadSettings, air: Air, files: Mapping[str, Path], exit_area: float
) -> ThroatImpedance:
    if "load_file" not in files:
        raise PpipeError("load.kind is file, but load.file is not set. Name the impedance's file.")
    air_impedance = air.density * air.speed_of_sound
    return read_throat_impedance(files["load_file"], load.units, air_impedance, exit_area)
