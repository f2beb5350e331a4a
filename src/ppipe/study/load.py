"""What the plug's exit drives, from the settings."""

import math
from pathlib import Path

import numpy as np

from ppipe.arrays import Complexes, Reals
from ppipe.attached.horn.region import Region
from ppipe.attached.horn.throat import Throat
from ppipe.attached.webster import Horn
from ppipe.config.sections.load import LoadSettings
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.formats.horn_profile import METRES
from ppipe.formats.throat import ThroatImpedance, read_throat_impedance
from ppipe.study.air import air_of
from ppipe.study.horn import mouth_radius, wall_of
from ppipe.units import MM, MM_PER_M

# What any load reads, and what a sound field reads.
LOAD_SETTINGS = ("air", "load", "geometry.exit_radius_mm")
HORN_SETTINGS = (*LOAD_SETTINGS, "frequencies.max_hz", "system.max_hz")

_FLARE_KEYS = {"mouth_area_cm2", "length_mm"}
_KEYS = {
    "tube": set(),
    "file": {"file", "units"},
    "profile": {"file", "units"},
    "exponential": _FLARE_KEYS,
    "conical": _FLARE_KEYS,
    "oblate": {"length_mm", "throat_half_angle_deg", "coverage_half_angle_deg"},
}
_MOST_RESONANCES, _MOST_CORNERS = 2000, 1500
_WIDEST_EXIT = 6  # wavelengths


def is_field(settings: Settings) -> bool:
    load = settings.load
    has_formula = load.kind in ("exponential", "conical")
    return load.kind in ("oblate", "profile") or (has_formula and load.model == "field")


def reads_file(settings: Settings) -> bool:
    return "file" in _KEYS[settings.load.kind]


def horn_wall(settings: Settings) -> Reals:
    """(n, 2): r, and z from the plug's exit. Empty for a load that has no shape."""
    if settings.load.kind in ("tube", "file"):
        return np.empty((0, 2))
    load = settings.load
    if not is_field(settings):
        load = load.model_copy(update={"throat_diameter_mm": None, "mouth_rounding_mm": 0})
    return wall_of(load, _exit_radius(settings)).points


def horn_region(settings: Settings) -> Region:
    wavenumber = float(air_of(settings).wavenumber(_max_frequency(settings)))
    return Region(horn_wall(settings), _exit_radius(settings), wavenumber)


def solve_throat(settings: Settings) -> Throat:
    from ppipe.attached.horn.reduction import solve_horn  # it loads gmsh

    wall, highest = horn_wall(settings), _max_frequency(settings)
    return solve_horn(air_of(settings), wall, _exit_radius(settings), highest)


def load_impedance(settings: Settings, frequencies: Reals, band: str = "system") -> Complexes:
    """A plane-wave load's, over ρc/S. `band` is the section that sets the frequencies."""
    load, throat = settings.load, _exit_radius(settings)
    if load.kind == "tube":
        return np.ones(frequencies.shape, complex)
    if load.kind == "file":
        return impedance_file(settings).curve.at(frequencies, band)
    areas = (math.pi * radius**2 for radius in (throat, mouth_radius(load, throat)))
    horn = Horn(load.kind, next(areas), next(areas), load.length_mm * MM)
    return horn.throat_impedance(air_of(settings), frequencies)


def check_load(settings: Settings, bands: dict[str, Reals]) -> None:
    """Raise what would stop a stage. `bands` are the frequencies in use, by their section."""
    load = settings.load
    if load.model != "auto" and is_field(settings) != (load.model == "field"):
        raise PpipeError(
            f"load.model is {load.model}, which a load of kind {load.kind} cannot be. Leave it out."
        )
    suits = load.units == "auto" or (load.units in METRES) == (load.kind == "profile")
    if reads_file(settings) and not suits:
        raise PpipeError(
            f"load.units is {load.units}, which does not suit load.kind {load.kind}. The table of "
            "a horn's wall is of kind profile, and a throat impedance of kind file."
        )
    if is_field(settings):
        _refuse_too_much_work(settings)
    else:
        for band, frequencies in bands.items():
            load_impedance(settings, frequencies, band)


def load_assumptions(settings: Settings) -> list[str]:
    """What was taken for granted or left out, for a load that passes its check."""
    load, used = settings.load, {"kind", "model", *_KEYS[settings.load.kind]}
    found = list(impedance_file(settings).warnings) if load.kind == "file" else []
    if is_field(settings):
        found += wall_of(load, _exit_radius(settings)).notes + _too_few_modes(settings)
        used |= {"mouth_rounding_mm", *([] if load.kind == "profile" else ["throat_diameter_mm"])}
    fields = LoadSettings.model_fields
    idle = [key for key in fields if key not in used and getattr(load, key) != fields[key].default]
    if load.kind == "tube" and _FLARE_KEYS.intersection(idle):
        found.append("load.kind is tube, so the horn's mouth and length are not used.")
        idle = [key for key in idle if key not in _FLARE_KEYS]
    plain = (
        " of plane waves"
        if load.kind in ("exponential", "conical") and not is_field(settings)
        else ""
    )
    return found + [f"load.kind is {load.kind}{plain}, so load.{key} is not used." for key in idle]


def load_description(settings: Settings) -> str:
    load = settings.load
    if load.kind == "tube":
        return "a plane-wave tube"
    if load.kind == "file":
        return f"the throat impedance in {_file(load).name}"
    if not is_field(settings):
        size = f"{load.length_mm:g} mm long with a mouth of {load.mouth_area_cm2:g} cm2"
        return f"the {load.kind} horn, {size}"
    name = f"the horn in {_file(load).name}" if load.kind == "profile" else f"the {load.kind} horn"
    r, z = horn_wall(settings)[-1] * MM_PER_M
    return f"{name}, {z:.0f} mm long and {2 * r:.0f} mm across, as a sound field in a baffle"


def _too_few_modes(settings: Settings) -> list[str]:
    highest = _WIDEST_EXIT * air_of(settings).speed_of_sound / (2 * _exit_radius(settings))
    if _max_frequency(settings) <= highest:
        return []
    return [
        f"Above {highest / 1e3:.3g} kHz the exit is over {_WIDEST_EXIT} wavelengths across, and "
        "carries more modes than are passed on to the horn. The polars there are rough."
    ]


def _refuse_too_much_work(settings: Settings) -> None:
    region, highest = horn_region(settings), _max_frequency(settings)
    if region.resonances > _MOST_RESONANCES:
        within = 0.95 * highest * math.sqrt(_MOST_RESONANCES / region.resonances)
        raise PpipeError(
            f"A horn {region.baffle * MM_PER_M:.0f} mm long and "
            f"{2 * region.wall[-1, 0] * MM_PER_M:.0f} mm across is too large to solve as a sound "
            f"field up to {highest:g} Hz. Check its size, or lower system.max_hz and "
            f"frequencies.max_hz to {within:.0f} Hz."
        )
    if len(region.outline[0]) > _MOST_CORNERS:
        raise PpipeError(
            f"The horn's wall has over {_MOST_CORNERS} corners, as a rough or rounded-off table "
            "has. Give fewer rows, or more decimals."
        )


def _exit_radius(settings: Settings) -> float:
    return settings.geometry.exit_radius_mm * MM


def _max_frequency(settings: Settings) -> float:
    return max(settings.frequencies.max_hz, settings.system.max_hz)


def _file(load: LoadSettings) -> Path:
    if not load.file:
        raise PpipeError("load.kind is file, but load.file is not set. Name the impedance's file.")
    return Path(load.file)


def impedance_file(settings: Settings) -> ThroatImpedance:
    air, area = air_of(settings), math.pi * _exit_radius(settings) ** 2
    load = settings.load
    return read_throat_impedance(_file(load), load.units, air.density * air.speed_of_sound, area)
