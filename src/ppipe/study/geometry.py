"""The driver, its slits and the limits of manufacture, in SI units."""

from functools import lru_cache

import numpy as np

from ppipe.config.settings import Settings
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts import LAYOUTS, layout_named
from ppipe.geometry.layouts.base import Layout, Limits, Slits
from ppipe.geometry.profiles.base import Profile
from ppipe.study.profile import outlines_of, profile_of
from ppipe.units import MM

_PUSH_STATIONS = 201


def driver_of(settings: Settings) -> Driver:
    geometry = settings.geometry
    return Driver(
        profile=profile_of(geometry),
        chamber_depth=geometry.chamber_depth_mm * MM,
        plug_length=geometry.plug_length_mm * MM,
        nose_radius=geometry.nose_radius_mm * MM,
        exit_radius=geometry.exit_radius_mm * MM,
        waveguide_length=geometry.waveguide_length_mm * MM,
        compression_ratio=geometry.compression_ratio,
    )


def layout_of(settings: Settings) -> Layout:
    geometry, driver = settings.geometry, driver_of(settings)
    outlines = [map(tuple, outline.tolist()) for outline in outlines_of(geometry, driver.profile)]
    placed = geometry.layout == "annular" and driver.profile.held and not outlines
    slits = Slits(
        count=geometry.slits or LAYOUTS[geometry.layout].default_slits,
        start_arc=geometry.slit_start_arc_mm * MM,
        profile=geometry.slit_profile,
        radii=_in_metres(geometry.slit_radii_mm),
        widths=_in_metres(geometry.slit_widths_mm),
        min_width=settings.manufacturing.min_gap_mm * MM,
        push=_push(driver.profile) if placed else None,
        outlines=tuple(map(tuple, outlines)) or None,
    )
    return layout_named(geometry.layout, driver, slits).suited()


def limits_of(settings: Settings) -> Limits:
    made = settings.manufacturing
    return Limits(made.min_wall_mm * MM, made.min_gap_mm * MM, made.taper_mm * MM)


@lru_cache(maxsize=16)
def _push(profile: Profile) -> tuple[float, ...]:
    """How far the coil moves each part of a diaphragm with held edges into the air."""
    from ppipe.attached.motion import rigid_motion  # loads the shell, which few studies need

    arcs = np.linspace(0, profile.length, _PUSH_STATIONS)
    push = (rigid_motion(profile).at(arcs)[0] * profile.normal(arcs)).sum(axis=1)
    return tuple(push.round(4).tolist())


def _in_metres(millimetres: tuple[float, ...] | None) -> tuple[float, ...] | None:
    return None if millimetres is None else tuple(length * MM for length in millimetres)
