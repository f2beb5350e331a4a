"""Fills the preview from a study's settings, as far as its geometry can be built. No meshing."""

from contextlib import suppress

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.formats.sketch import UnusableSketchError
from ppipe.geometry.chamber_modes import chamber_modes
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.layouts.radial import Radial
from ppipe.report.preview.content import (
    Entrance,
    MarkedFault,
    Preview,
    SectionView,
    SketchView,
    Slit,
)
from ppipe.study.air import air_of
from ppipe.study.checking.geometry import CheckedGeometry
from ppipe.study.diaphragm import is_flexible, motion_of
from ppipe.study.load import horn_wall
from ppipe.study.profile import sketches_of
from ppipe.units import MM, MM_PER_M

_CHAMBER_MODES = 8
_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 241))
_SEAM_MM = 1e-4  # solids that meet within this are drawn as one
# What a layout may raise when it is asked to draw slits that it has refused.
_UNDRAWABLE = (PpipeError, ValueError, IndexError)


def gather_preview(built: CheckedGeometry, lines: list[str], errors: list[str]) -> Preview:
    """`errors` are all of the study's. Those of its geometry get their places."""
    settings, layout = built.settings, built.layout
    faults = [MarkedFault(error, _places(built, error)) for error in errors]
    if layout is None:
        return _without_layout(built, lines, faults)
    entrance = None
    with np.errstate(all="ignore"), suppress(*(_UNDRAWABLE if built.faults else ())):
        entrance = _entrance(layout)
    return Preview(
        settings.study,
        lines,
        section_of(layout, settings, bool(built.faults)),
        entrance,
        _horn(settings),
        _sketches(settings),
        (settings.frequencies.min_hz, settings.frequencies.max_hz),
        _modes(layout.driver, settings),
        faults,
    )


def _places(built: CheckedGeometry, error: str) -> Reals:
    places = next((each.places for each in built.faults if error.startswith(each.message)), ())
    return MM_PER_M * np.reshape(places, (-1, 2))


def _without_layout(built: CheckedGeometry, lines: list[str], faults: list[MarkedFault]) -> Preview:
    """Only the curves that the user gave. A file that made no sense is shown as it is."""
    try:
        sketches = _sketches(built.settings)
    except PpipeError as error:
        if not isinstance(unusable := error.__cause__, UnusableSketchError):
            return Preview(built.settings.study, lines, faults=faults)
        drawing, places = unusable.drawing, np.reshape(unusable.places, (-1, 2))
        caption = f"{unusable.path.name}, in its own coordinates"
        sketches = (
            [SketchView(caption, drawing.layers, drawing.names, True)] if drawing.layers else []
        )
        faults = [
            MarkedFault(message, places if str(unusable) in message else places[:0])
            for message, _ in faults
        ]
    else:
        if not sketches and (curves := [MM_PER_M * curve for curve in built.curves]):
            sketches = [SketchView("geometry.profile_mm", {"": curves})]
    return Preview(built.settings.study, lines, sketches=sketches, faults=faults)


def _sketches(settings: Settings) -> list[SketchView]:
    read, sketches = sketches_of(settings.geometry), []
    for each in read:
        is_outline = settings.geometry.section_file and each is read[-1]
        curves = [np.vstack([curve, curve[:1]]) if is_outline else curve for curve in each.curves]
        sketches.append(SketchView(each.description, {"": [MM_PER_M * curve for curve in curves]}))
    return sketches


def section_of(layout: Layout, settings: Settings, has_faults: bool = False) -> SectionView:
    driver = layout.driver
    solids: list[Reals] = []
    fins: list[Reals] = []
    slits: list[Slit] = []
    with np.errstate(all="ignore"), suppress(*(_UNDRAWABLE if has_faults else ())):
        around, inside = _around(layout, settings.manufacturing.ring_mm), _area(layout.outline())
        if isinstance(layout, Annular):
            slits = _slits(layout)
            solids = _outlines(around, *(_area(each) for each in layout.solids() if len(each) > 2))
        elif layout.start_arc < driver.profile.length:
            solids, fins = _outlines(around), _outlines(around, inside)
    return SectionView(
        diaphragm=MM_PER_M * driver.profile.points(),
        face=MM_PER_M * driver.face.points(),
        chamber_depth=MM_PER_M * driver.chamber_depth,
        plug_length=MM_PER_M * driver.plug_length,
        exit_radius=MM_PER_M * driver.exit_radius,
        air=[MM_PER_M * layout.outline()] if solids else [],
        solids=solids,
        fins=fins,
        slits=slits,
    )


def _area(polygon: Reals) -> shapely.Geometry:
    """In mm. A polygon that crosses itself, as a colliding one does, keeps all that it encloses."""
    if not np.isfinite(polygon).all():
        raise ValueError("The outline has no shape.")
    return shapely.make_valid(shapely.Polygon(MM_PER_M * polygon))


def _around(layout: Layout, ring_mm: float) -> shapely.Geometry:
    """The part's solid that no design can change: its outer ring, and a radial plug's centre."""
    face, end = layout.driver.face.points(), layout.driver.plug_length
    outer = layout.outline()[:, 0].max() + ring_mm * MM
    whole = np.vstack([face, [[outer, face[-1, 1]], [outer, end], [0, end], [0, face[0, 1]]]])
    return _area(whole).difference(_area(layout.outline())).buffer(-_SEAM_MM, join_style="mitre")


def _outlines(*areas: shapely.Geometry) -> list[Reals]:
    joined = shapely.union_all([area.buffer(2 * _SEAM_MM, join_style="mitre") for area in areas])
    bodies = [body for body in shapely.get_parts(joined) if not body.is_empty]
    return [shapely.get_coordinates(body.exterior).clip([0, -np.inf]) for body in bodies]


def _slits(layout: Annular) -> list[Slit]:
    face = layout.driver.face
    widths = np.diff(face.along(layout.edges))
    rows = MM_PER_M * np.hstack([face.at(layout.edges.mean(axis=1)), widths])
    return [Slit(*row) for row in rows[np.isfinite(rows).all(axis=1)]]


def _entrance(layout: Layout) -> Entrance:
    if isinstance(layout, Radial):
        count = layout.slits.count
        turns = np.exp(2j * np.pi * np.arange(count) / count)
        openings = np.outer(turns, layout.entrance_outline() @ [1, 1j])
    else:
        assert isinstance(layout, Annular)
        radii = layout.driver.face.at(layout.edges)[..., 0]
        count, openings = len(radii), np.kron(radii[:, :1], _CIRCLE)
        openings = np.hstack([openings, np.kron(radii[:, 1:], _CIRCLE[::-1])])
    narrowest = MM_PER_M * layout.narrowest_entrance
    return Entrance(
        f"{count} slit{'s' * (count != 1)}, {narrowest:.2f} mm wide at the narrowest",
        list(MM_PER_M * np.stack([openings.real, openings.imag], -1)),
    )


def _horn(settings: Settings) -> Reals | None:
    with suppress(PpipeError):  # the study's errors say why
        if len(wall := horn_wall(settings)):
            return MM_PER_M * wall
    return None


def _modes(driver: Driver, settings: Settings) -> dict[str, list[float]]:
    wavenumbers = chamber_modes(driver.profile, _CHAMBER_MODES).wavenumbers
    modes = {
        "Air in the chamber": list(wavenumbers * air_of(settings).speed_of_sound / (2 * np.pi))
    }
    with suppress(PpipeError):
        name = "Diaphragm, in vacuum" if is_flexible(settings) else "Diaphragm: rigid, none"
        modes[name] = list(motion_of(settings).mode_frequencies)
    return modes
