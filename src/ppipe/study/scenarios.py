"""A study's tolerances."""

from ppipe.config.settings import Settings
from ppipe.design.scenarios import Tolerance
from ppipe.units import MM


def tolerances_of(settings: Settings, flexible: bool) -> list[Tolerance]:
    given = settings.tolerances
    of_shape = [
        Tolerance("walls", "walls_thicker", "walls_thinner", given.wall_mm * MM),
        Tolerance("chamber", "chamber_deeper", "chamber_shallower", given.chamber_mm * MM),
    ]
    if not flexible:
        return of_shape
    return [
        *of_shape,
        Tolerance("stiffness", "foil_stiffer", "foil_softer", given.stiffness_percent / 100),
    ]
