"""From what one can measure to the dimensions that the stages read."""

import math
from collections.abc import Iterator
from typing import Any, get_args

from ppipe.config.sections.geometry import GeometrySettings, ShapeName
from ppipe.config.settings import Settings
from ppipe.geometry.chamber_modes import chamber_modes
from ppipe.geometry.layouts import LAYOUTS
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.layouts.entrances import MOST_SLITS
from ppipe.geometry.profiles.cap import spherical_cap
from ppipe.study.geometry import layout_of
from ppipe.study.profile import outlines_of, profile_of
from ppipe.study.shapes import shape_named
from ppipe.study.shapes.base import DiaphragmShape
from ppipe.units import MM

_DOME = ("diaphragm_diameter_mm", "dome_height_mm", "dome_arc_mm", "dome_half_angle_deg")
_MEASURED = (*_DOME[:2], "exit_diameter_mm", "profile_mm", "profile_file", "section_file")

_NOSE = 0.16  # of the exit's radius
_SLIT_START = 0.2  # of the arc
_WAVEGUIDE_CELLS = 4


def shape_problems(geometry: GeometrySettings) -> Iterator[str]:
    """Keys that are missing, or that say the same thing in two ways."""
    shape = shape_named(geometry.shape)
    ways = [key for key in ("profile_mm", "profile_file") if getattr(geometry, key)]
    ways += [f"shape: {geometry.shape}"] * bool(shape.points)
    if len(ways) > 1:
        yield f"geometry.{ways[0]} and geometry.{ways[1]} both give the diaphragm. Keep one."
        return
    needed = shape.keys
    if geometry.dome_height_mm and not ways:
        needed = _DOME[:2]
    if missing := [key for key in needed if getattr(geometry, key) is None]:
        yield f"geometry.{missing[0]} is missing. A {geometry.shape} needs {', '.join(needed)}."
        return
    for key in dict.fromkeys([*_DOME, *(key for each in _shapes() for key in each.keys)]):
        default = GeometrySettings.model_fields[key].default
        if getattr(geometry, key) != default and key not in (needed if ways else _DOME):
            yield f"geometry.{key} does not apply with {(*ways, 'shape: dome')[0]}. Remove it."
    yield from _out_of_proportion(geometry)
    for key, (value, source) in _implied(geometry).items():
        given = getattr(geometry, key)
        if key in geometry.model_fields_set and not math.isclose(given, value, rel_tol=1e-3):
            yield f"geometry.{key} is {given:g}, but {source} makes it {value:.4g}. Keep one."
    if (
        geometry.section_file
        and geometry.layout != "annular"
        and "layout" in geometry.model_fields_set
    ):
        yield "geometry.layout is radial, but geometry.section_file gives an annular plug."


def _shapes() -> list[DiaphragmShape]:
    return [shape_named(name) for name in get_args(ShapeName)]


def _out_of_proportion(geometry: GeometrySettings) -> Iterator[str]:
    for key, whole_key, share, name in (each for shape in _shapes() for each in shape.proportions):
        whole = getattr(geometry, whole_key)
        if whole and (value := getattr(geometry, key)) and abs(value) >= share * whole:
            yield f"geometry.{key} is {value:g}. Allowed: less than {name}, {share * whole:g} mm."
    yield from shape_named(geometry.shape).problems(geometry)
    outer = geometry.diaphragm_diameter_mm
    if outer and (height := geometry.dome_height_mm) and height < outer / 2000:
        yield f"geometry.dome_height_mm is {height:g}. Give a flat one by geometry.profile_mm."


def _implied(geometry: GeometrySettings) -> dict[str, tuple[float, str]]:
    """Values that follow from measured ones, each with the key that it follows from."""
    found = {}
    if geometry.exit_diameter_mm:
        found["exit_radius_mm"] = geometry.exit_diameter_mm / 2, "geometry.exit_diameter_mm"
    if not shape_named(geometry.shape).points and (diameter := geometry.diaphragm_diameter_mm):
        angle = math.radians(geometry.dome_half_angle_deg)
        height = geometry.dome_height_mm or diameter / 2 * math.tan(angle / 2)
        angle, arc = spherical_cap(diameter / 2, height)
        found["dome_arc_mm"] = arc, "geometry.diaphragm_diameter_mm"
        if geometry.dome_height_mm:
            found["dome_half_angle_deg"] = math.degrees(angle), "geometry.dome_height_mm"
    return found


def with_dimensions(settings: Settings) -> Settings:
    """With all that follows from its measured keys, and a choice for what it leaves out."""
    geometry, given = settings.geometry, settings.geometry.model_fields_set
    values: dict[str, Any] = {key: value for key, (value, _) in _implied(geometry).items()}
    if geometry.section_file:
        values["layout"] = "annular"
    listed = geometry.slit_radii_mm or geometry.slit_widths_mm or ()
    values["slits"] = geometry.slits or len(listed) or LAYOUTS[geometry.layout].default_slits
    settings = _with(settings, "geometry", values)
    if not any(getattr(geometry, key) for key in _MEASURED):
        return settings

    profile = profile_of(settings.geometry)
    chosen = {
        "nose_radius_mm": _rounded(_NOSE * settings.geometry.exit_radius_mm),
        "slit_start_arc_mm": _rounded(_SLIT_START * profile.length / MM) * profile.on_axis,
    }
    if not (profile.on_axis or geometry.slits or listed) and geometry.layout == "annular":
        top = 2 * math.pi * settings.frequencies.max_hz / settings.air.speed_of_sound_m_per_s
        slits = max(1, int((chamber_modes(profile, MOST_SLITS).wavenumbers < top).sum()))
        settings = _with(settings, "geometry", {"slits": slits})
    if outlines := outlines_of(geometry, profile):
        end = max(outline[:, 1].max() for outline in outlines) / MM
        chosen["plug_length_mm"] = min(max(round(float(end), 6), 1), 1000)
    settings = _with(settings, "geometry", {k: v for k, v in chosen.items() if k not in given})
    layout = layout_of(settings)
    if isinstance(layout, Annular) and layout.slits.outlines and not layout.problems():
        ratio = min(layout.compression_ratio, 100)
        settings = _with(
            settings, "geometry", {"slits": len(layout.edges), "compression_ratio": ratio}
        )
    if "size_mm" not in settings.mesh.model_fields_set:
        settings = _with(settings, "mesh", {"size_mm": _mesh_size(settings, layout)})
    if "waveguide_length_mm" not in given:
        length = max(_rounded(_WAVEGUIDE_CELLS * settings.mesh.size_mm), 1.0)
        settings = _with(settings, "geometry", {"waveguide_length_mm": length})
    return settings


def _mesh_size(settings: Settings, layout: Layout) -> float:
    """Fine enough for the shortest wave, the diaphragm, the fins and the limits, in mm."""
    wavelength = settings.air.speed_of_sound_m_per_s / settings.frequencies.max_hz / MM
    rim, made = layout.driver.profile.rim_radius / MM, settings.manufacturing
    sizes = [1.5 * max(limit, 0.01 * rim) for limit in (made.min_wall_mm, made.min_gap_mm) if limit]
    if layout.revolved:
        sizes += [wavelength / 32, rim / 44]
    else:
        sizes += [wavelength / 19, rim / 24, 0.15 * rim * layout.wedge_angle]
    return _rounded(min(sizes))


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _with(settings: Settings, section: str, values: dict[str, Any]) -> Settings:
    changed = getattr(settings, section).model_copy(update=values)
    return settings.model_copy(update={section: changed})
