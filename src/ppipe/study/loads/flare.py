"""What horns share that are given by their mouth's area and their length."""

import math
from collections.abc import Callable

from ppipe.arrays import Complexes, Reals
from ppipe.attached.webster import Flare, Horn
from ppipe.config.sections.load import LoadSettings
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.formats.horn_profile import HornWall
from ppipe.study.air import air_of
from ppipe.study.loads.base import LoadKind, PlaneWaves, exit_radius
from ppipe.units import CM2, MM

FLARE_KEYS = ("mouth_area_cm2", "length_mm")


def flared(points: Callable[[float, float, float], Reals], flare: Flare) -> LoadKind:
    """`points` gives the wall from the radii of throat and mouth, and the length."""

    def wall(load: LoadSettings, throat: float) -> HornWall:
        return HornWall(points(throat, _mouth_radius(load, throat), load.length_mm * MM), [])

    def impedance(settings: Settings, frequencies: Reals, band: str) -> Complexes:
        load, throat = settings.load, exit_radius(settings)
        mouth = _mouth_radius(load, throat)
        horn = Horn(flare, math.pi * throat**2, math.pi * mouth**2, load.length_mm * MM)
        return horn.throat_impedance(air_of(settings), frequencies)

    return LoadKind(FLARE_KEYS, PlaneWaves(impedance, _description), wall)


def _description(load: LoadSettings) -> str:
    size = f"{load.length_mm:g} mm long with a mouth of {load.mouth_area_cm2:g} cm2"
    return f"the {load.kind} horn, {size}"


def _mouth_radius(load: LoadSettings, throat: float) -> float:
    throat_area = math.pi * throat**2
    if load.mouth_area_cm2 * CM2 < throat_area:
        raise PpipeError(
            f"load.mouth_area_cm2 is {load.mouth_area_cm2:g}, but must be at least the throat's "
            f"{throat_area / CM2:.4g} cm², which the plug's exit sets."
        )
    return math.sqrt(load.mouth_area_cm2 * CM2 / math.pi)
