"""The user's files, and the checks on them, the motor and the load that precede any work."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ppipe.acoustics.air import Air
from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.config.user_files import USER_FILES
from ppipe.errors import PpipeError
from ppipe.formats.frd_zma import read_frd, read_zma
from ppipe.geometry.driver import Driver
from ppipe.study.assumptions import assumptions
from ppipe.study.bands import optimization_frequencies, system_frequencies
from ppipe.study.designs import design_named
from ppipe.study.load import check_load, is_field, reads_file
from ppipe.study.motor import motor

_READERS = {"target_file": read_frd, "measured_frd": read_frd, "measured_zma": read_zma}


def user_files(settings: Settings) -> dict[str, Path]:
    """The files in use, by their role as a stage's input."""
    named = {role: getattr(getattr(settings, at), key) for role, (at, key) in USER_FILES.items()}
    if not reads_file(settings):
        del named["load_file"]
    return {role: Path(name) for role, name in named.items() if name}


def system_problems(settings: Settings, driver: Driver, air: Air) -> list[str]:
    """One message for each thing that would stop a stage."""
    files, band = user_files(settings), settings.system
    problems = []
    bands = {"system": system_frequencies(settings)}
    if band.min_hz >= band.max_hz:
        problems.append(
            f"system.min_hz is {band.min_hz:g}, but must be below system.max_hz ({band.max_hz:g})."
        )
    if any(design_named(name).attached for name in settings.designs):
        bands["frequencies"] = optimization_frequencies(settings)

    far_field = {
        f"system.level is {band.level}": band.level in ("on_axis", "window"),
        "objective.polar_weight is set": settings.objective.polar_weight > 0,
    }
    problems += [
        f"{asked}, which needs a horn that is solved as a sound field. Set load.kind to profile or "
        "oblate, or load.model to field for an exponential or conical horn."
        for asked, given in far_field.items()
        if given and not is_field(settings)
    ]
    problems += _failure("", partial(motor, settings.motor, air, driver.diaphragm_area))
    problems += _failure(
        "load.file: " if "load_file" in files else "", partial(check_load, settings, bands)
    )
    readers: dict[str, Callable[[Path], object]] = {
        **_READERS,
        "target_file": partial(_check_target, frequencies=bands.get("frequencies")),
    }
    for role, read in readers.items():
        if role in files:
            problems += _failure(f"system.{role}: ", partial(read, files[role]))
    return problems


def system_warnings(settings: Settings, driver: Driver, air: Air) -> list[str]:
    """For settings that have no problems."""
    found = assumptions(settings, driver.diaphragm_area)
    files = user_files(settings)
    for role, read in _READERS.items():
        if role in files:
            found += [f"system.{role}: {warning}" for warning in read(files[role]).warnings]
    return found


def _check_target(path: Path, frequencies: Reals | None) -> None:
    level = read_frd(path).magnitude
    if frequencies is not None:
        level.at(frequencies, "frequencies")


def _failure(prefix: str, check: Callable[[], object]) -> list[str]:
    try:
        check()
    except PpipeError as error:
        return [f"{prefix}{error}"]
    return []
