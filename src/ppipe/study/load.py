"""What the plug's exit drives, from the settings."""

import math
from pathlib import Path

import numpy as np

from ppipe.arrays import Complexes, Reals
from ppipe.attached.horn.region import HornRegion
from ppipe.attached.horn.throat import Throat
from ppipe.config.sections.load import LoadSettings
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.formats.horn_profile import METRES
from ppipe.study.air import air_of
from ppipe.study.horn import wall_of
from ppipe.study.loads import load_named
from ppipe.study.loads.base import LoadKind, PlaneWaves, exit_radius
from ppipe.units import MM_PER_M

# What any load reads, and what a sound field reads.
LOAD_SETTINGS = ("air", "load", "geometry.exit_radius_mm")
HORN_SETTINGS = (*LOAD_SETTINGS, "frequencies.max_hz", "system.max_hz")

_MOST_RESONANCES, _MOST_CORNERS = 2000, 1500
_WIDEST_EXIT = 6  # wavelengths


def _kind(settings: Settings) -> LoadKind:
    return load_named(settings.load.kind)


def is_field(settings: Settings) -> bool:
    kind = _kind(settings)
    return bool(kind.wall) and (not kind.plane_waves or settings.load.model == "field")


def reads_file(settings: Settings) -> bool:
    return _kind(settings).reads_file


def known_frequencies(settings: Settings) -> Reals | None:
    """None for a load that is known at every frequency."""
    waves = _kind(settings).plane_waves
    return waves.known_at(settings) if waves and waves.known_at else None


def horn_wall(settings: Settings) -> Reals:
    """(n, 2): r, and z from the plug's exit. Empty for a load that has no shape."""
    if not _kind(settings).wall:
        return np.empty((0, 2))
    load = settings.load
    if not is_field(settings):
        load = load.model_copy(update={"throat_diameter_mm": None, "mouth_rounding_mm": 0})
    return wall_of(load, exit_radius(settings)).points


def horn_region(settings: Settings) -> HornRegion:
    wavenumber = float(air_of(settings).wavenumber(_max_frequency(settings)))
    return HornRegion(horn_wall(settings), exit_radius(settings), wavenumber)


def solve_throat(settings: Settings) -> Throat:
    from ppipe.attached.horn.reduction import solve_horn  # it loads gmsh

    wall, highest = horn_wall(settings), _max_frequency(settings)
    return solve_horn(air_of(settings), wall, exit_radius(settings), highest)


def load_impedance(settings: Settings, frequencies: Reals, band: str = "system") -> Complexes:
    """A plane-wave load's, over ρc/S. `band` is the section that sets the frequencies."""
    return _plane_waves(settings).impedance(settings, frequencies, band)


def check_load(settings: Settings, bands: dict[str, Reals]) -> None:
    """Raise what would stop a stage. `bands` are the frequencies in use, by their section."""
    load = settings.load
    if load.model != "auto" and is_field(settings) != (load.model == "field"):
        raise PpipeError(
            f"load.model is {load.model}, which a load of kind {load.kind} cannot be. Leave it out."
        )
    suits = load.units == "auto" or (load.units in METRES) == bool(_kind(settings).wall)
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
    load, kind = settings.load, _kind(settings)
    used, named = {"kind", "model", *kind.keys}, f"load.kind is {load.kind}"
    if is_field(settings):
        found = wall_of(load, exit_radius(settings)).notes + _too_few_modes(settings)
        used |= {"mouth_rounding_mm", *([] if kind.reads_file else ["throat_diameter_mm"])}
    else:
        found = _plane_waves(settings).notes(settings)
        named += " of plane waves" if kind.wall else ""
    fields = LoadSettings.model_fields
    idle = [key for key in fields if key not in used and getattr(load, key) != fields[key].default]
    for keys, words in kind.unused.items():
        if set(keys).intersection(idle):
            found = [*found, f"{named}, so {words} are not used."]
            idle = [key for key in idle if key not in keys]
    return found + [f"{named}, so load.{key} is not used." for key in idle]


def load_description(settings: Settings) -> str:
    load = settings.load
    if not is_field(settings):
        return _plane_waves(settings).description(load)
    r, z = horn_wall(settings)[-1] * MM_PER_M
    name = f"the {load.kind} horn"
    if reads_file(settings) and load.file:
        name = f"the horn in {Path(load.file).name}"
    return f"{name}, {z:.0f} mm long and {2 * r:.0f} mm across, as a sound field in a baffle"


def _plane_waves(settings: Settings) -> PlaneWaves:
    waves = _kind(settings).plane_waves
    assert waves, "a sound field is solved by its own stage"
    return waves


def _too_few_modes(settings: Settings) -> list[str]:
    highest = _WIDEST_EXIT * air_of(settings).speed_of_sound / (2 * exit_radius(settings))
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


def _max_frequency(settings: Settings) -> float:
    return max(settings.frequencies.max_hz, settings.system.max_hz)
