"""The diaphragm's profile and a user's own plug, from a short form, from points or from a file."""

import math
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Reals
from ppipe.config.sections.geometry import GeometrySettings
from ppipe.errors import GeometryError, PpipeError
from ppipe.formats.sketch import Sketch, read_sketch
from ppipe.formats.sketch.crossings import refuse_crossings
from ppipe.formats.sketch.drawing import SketchError, extent, without_repeats
from ppipe.geometry.profiles import shapes
from ppipe.geometry.profiles.base import Profile
from ppipe.geometry.profiles.cap import Cap
from ppipe.geometry.profiles.points import driven, profile_through
from ppipe.units import MM


class Shape(NamedTuple):
    """A short form. Its functions take the values of its keys, in order."""

    keys: tuple[str, ...]
    points: Callable[..., Reals]
    coil_diameter: Callable[..., float]
    held: str = "none"


SHAPES = {
    "convex_dome": Shape(
        ("diaphragm_diameter_mm", "dome_height_mm"),
        lambda outer, height, coil: shapes.convex_dome(outer / 2, height),
        lambda outer, height: outer,
    ),
    "cone": Shape(
        ("diaphragm_diameter_mm", "cone_depth_mm", "dust_cap_diameter_mm", "dust_cap_height_mm"),
        lambda outer, depth, cap, height, coil: shapes.cone(outer / 2, depth, cap / 2, height),
        lambda outer, depth, cap, height: cap,
    ),
    "ring": Shape(
        ("diaphragm_diameter_mm", "ring_inner_diameter_mm", "ring_depth_mm", "ring_edge_mm"),
        lambda outer, inner, depth, edge, coil: shapes.v_ring(
            outer / 2, inner / 2, depth, edge, coil / 2
        ),
        lambda outer, inner, depth, edge: (outer + inner) / 2,
        held="both",
    ),
}


def profile_of(geometry: GeometrySettings) -> Profile:
    coil, held = geometry.coil_diameter_mm, str(geometry.held_edges)
    if shape := SHAPES.get(geometry.shape):
        coil = coil or shape.coil_diameter(*(getattr(geometry, key) for key in shape.keys))
        held = shape.held if held == "auto" else held
    if (points := profile_points(geometry)) is None:
        profile: Profile = Cap(
            math.radians(geometry.dome_half_angle_deg), geometry.dome_arc_mm * MM
        )
    else:
        key = (
            "profile_file"
            if geometry.profile_file
            else "profile_mm"
            if geometry.profile_mm
            else "shape"
        )
        profile = _through(points.tobytes(), key)
    inner, outer = 2 * profile.at(np.array([0, profile.length]))[:, 0] / MM
    if coil and not 0.99 * inner <= coil <= 1.01 * outer:
        raise GeometryError(
            f"geometry.coil_diameter_mm is {coil:g}. Allowed: on the diaphragm, "
            f"from {inner:.4g} to {outer:.4g} mm."
        )
    is_held = held == "inner" or (held == "both" and not profile.on_axis), held in ("outer", "both")
    profile = driven(profile, coil and coil * MM / 2, is_held)
    if held == "inner" and profile.on_axis:
        message = (
            "geometry.held_edges is inner, but the diaphragm has no inner edge: it starts at {}."
        )
        raise GeometryError(message, [profile.at(0.0)])
    if profile.drive_arc in profile.held:
        raise GeometryError(
            f"geometry.held_edges is {held}, but the coil drives the diaphragm at a held edge, "
            "{}. Set geometry.coil_diameter_mm to where the coil is.",
            [profile.at(profile.drive_arc)],
        )
    return profile


def profile_points(geometry: GeometrySettings) -> Reals | None:
    """In metres, as they were given. None stands for the spherical dome."""
    if geometry.profile_file:
        return _sketch(geometry, "profile_file").curves[0]
    if geometry.profile_mm:
        return np.array(geometry.profile_mm) * MM
    if shape := SHAPES.get(geometry.shape):
        values = [getattr(geometry, key) for key in shape.keys]
        return shape.points(*values, geometry.coil_diameter_mm or shape.coil_diameter(*values)) * MM
    return None


def outlines_of(geometry: GeometrySettings, profile: Profile) -> list[Reals]:
    """If the profile had to be shifted along the axis, a plug drawn on it goes with it."""
    if not geometry.section_file:
        return []
    outlines, points = _sketch(geometry, "section_file").curves, profile_points(geometry)
    corners, depth = np.vstack(outlines), geometry.chamber_depth_mm * MM

    def on_face(shift: Reals) -> int:
        return int((abs(profile.distance(corners - shift) - depth) < depth / 4).sum())

    drawn_at = 0.0 if points is None or geometry.shape != "dome" else points[:, 1].min()
    shift = max(np.array([[0, drawn_at], [0, 0]]), key=on_face)
    return [outline - shift for outline in outlines]


def sketches_of(geometry: GeometrySettings) -> list[Sketch]:
    return [
        _sketch(geometry, key) for key in ("profile_file", "section_file") if getattr(geometry, key)
    ]


def _sketch(geometry: GeometrySettings, key: str) -> Sketch:
    closed = key == "section_file"
    layer = (closed and geometry.section_layer) or geometry.sketch_layer
    path = Path(getattr(geometry, key))
    try:
        return read_sketch(path, layer, geometry.sketch_units, geometry.sketch_axis, closed=closed)
    except PpipeError as error:
        raise PpipeError(f"geometry.{key}: {error}") from error


@lru_cache(maxsize=16)  # every job of every case asks
def _through(coordinates: bytes, key: str) -> Profile:
    points = without_repeats(np.frombuffer(coordinates).reshape(-1, 2))
    try:
        if len(points) < 2:
            raise GeometryError("the profile is a single point. Give at least two.")
        refuse_crossings([points], extent([points]))
        return profile_through(points)
    except (SketchError, GeometryError) as error:
        raise GeometryError(f"geometry.{key}: {error}", error.places) from None
