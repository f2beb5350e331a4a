"""The driver, its slits and the limits of manufacture, in SI units."""

import math

from ppipe.config.settings import Settings
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts import LAYOUTS
from ppipe.geometry.layouts.base import Layout, Limits, Slits
from ppipe.geometry.profiles.cap import Cap
from ppipe.units import MM


def driver_of(settings: Settings) -> Driver:
    geometry = settings.geometry
    return Driver(
        profile=Cap(math.radians(geometry.dome_half_angle_deg), geometry.dome_arc_mm * MM),
        chamber_depth=geometry.chamber_depth_mm * MM,
        plug_length=geometry.plug_length_mm * MM,
        nose_radius=geometry.nose_radius_mm * MM,
        exit_radius=geometry.exit_radius_mm * MM,
        waveguide_length=geometry.waveguide_length_mm * MM,
        compression_ratio=geometry.compression_ratio,
    )


def layout_of(settings: Settings) -> Layout:
    geometry = settings.geometry
    kind = LAYOUTS[geometry.layout]
    slits = Slits(
        count=geometry.slits or kind.default_slits,
        start_arc=geometry.slit_start_arc_mm * MM,
        profile=geometry.slit_profile,
        radii=_in_metres(geometry.slit_radii_mm),
        widths=_in_metres(geometry.slit_widths_mm),
        min_width=settings.manufacturing.min_gap_mm * MM,
    )
    return kind(driver_of(settings), slits)


def limits_of(settings: Settings) -> Limits:
    made = settings.manufacturing
    return Limits(made.min_wall_mm * MM, made.min_gap_mm * MM, made.taper_mm * MM)


def _in_metres(millimetres: tuple[float, ...] | None) -> tuple[float, ...] | None:
    return None if millimetres is None else tuple(length * MM for length in millimetres)
