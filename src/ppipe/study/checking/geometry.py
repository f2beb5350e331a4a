"""A study's geometry as far as it can be built, and what stands in the way of the rest."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePath
from typing import NamedTuple

from ppipe.arrays import Reals
from ppipe.config.reading.problems import shown
from ppipe.config.sections.geometry import GeometrySettings
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError, place_in_words
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.layouts.drawn import dead_ends
from ppipe.study.dimensions import shape_problems, with_dimensions
from ppipe.study.geometry import layout_of
from ppipe.study.profile import profile_points, sketches_of

_KEYS = {
    "chamber_depth": "chamber_depth_mm",
    "plug_length": "plug_length_mm",
    "nose_radius": "nose_radius_mm",
    "compression_ratio": "compression_ratio",
    "outlines": "section_file",
}
_SLIT_KEYS = {
    "count": "slits",
    "start_arc": "slit_start_arc_mm",
    "profile": "slit_profile",
    "radii": "slit_radii_mm",
    "widths": "slit_widths_mm",
}


class Fault(NamedTuple):
    message: str
    places: tuple[tuple[float, float], ...] = ()  # (r, z) in metres


class CheckedGeometry(NamedTuple):
    settings: Settings  # with their dimensions filled in, if there is a layout
    layout: Layout | None  # with faults, only its driver is sure to be usable
    faults: list[Fault]

    @property
    def curves(self) -> list[Reals]:
        """What the user gave as points or files, for showing when there is no layout."""
        with suppress(PpipeError):
            if sketches := sketches_of(self.settings.geometry):
                return [curve for sketch in sketches for curve in sketch.curves]
        if self.settings.geometry.profile_mm and not self.settings.geometry.profile_file:
            return [
                points for points in [profile_points(self.settings.geometry)] if points is not None
            ]
        return []


def build_geometry(settings: Settings, refused: frozenset[str]) -> CheckedGeometry:
    """`refused` names the keys that hold their default because the user's value was unusable."""
    if problems := list(shape_problems(settings.geometry)):
        said = [f"{key} is missing" for key in refused]
        return CheckedGeometry(
            settings, None, [Fault(p) for p in problems if not p.startswith(tuple(said))]
        )
    try:
        settings = with_dimensions(settings)
        layout = layout_of(settings)
        return CheckedGeometry(settings, layout, list(_faults(settings, layout, refused)))
    except PpipeError as error:
        return CheckedGeometry(settings, None, [Fault(str(error), getattr(error, "places", ()))])


def _faults(settings: Settings, layout: Layout, refused: frozenset[str]) -> Iterator[Fault]:
    if "geometry.layout" in refused:
        refused |= {f"geometry.{key}" for key in _SLIT_KEYS.values()}
    stand_ins = ", ".join(sorted(key for key in refused if key.startswith("geometry.")))
    caveat = f" (Checked with the default for {stand_ins}.)" if stand_ins else ""
    for field, allowed, places in layout.problems():
        name = (_KEYS | _SLIT_KEYS)[field]
        if f"geometry.{name}" not in refused:
            value = getattr(settings.geometry, name)
            value = shown(PurePath(value).name if isinstance(value, str) else value)
            value = "left out" if value == "null" else value
            yield Fault(f"geometry.{name} is {value}. Allowed: {allowed}.{caveat}", places)
    if settings.geometry.section_file and settings.entrance.search:
        yield Fault("entrance.search is true, but geometry.section_file fixes the entrances.")


def geometry_warnings(given: GeometrySettings, layout: Layout) -> Iterator[str]:
    """Of a geometry without faults. `given` is the section as the user wrote it."""
    for sketch in sketches_of(given):
        yield from sketch.warnings
    if not (isinstance(layout, Annular) and layout.slits.outlines):
        return
    for place in dead_ends(layout.walls):
        yield f"geometry.section_file has a slit that ends blind, at {place_in_words(place)}."
    for key, value in (
        ("slits", len(layout.edges)),
        ("compression_ratio", layout.compression_ratio),
    ):
        stated = getattr(given, key) if key in given.model_fields_set else None
        if stated and not math.isclose(stated, value, rel_tol=0.02):
            yield f"geometry.{key} is {stated:g}, but geometry.section_file makes it {value:.3g}."
