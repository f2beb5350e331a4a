"""From points as a user gives them to a profile."""

from dataclasses import replace

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.errors import GeometryError
from ppipe.geometry.planar import lengths_along
from ppipe.geometry.profiles.base import Profile
from ppipe.geometry.profiles.cap import Cap, spherical_cap
from ppipe.geometry.profiles.polyline import Polyline

MAX_CORNERS = 500  # each is a node of the mesh and of the shell, whatever their size

# Shares of the profile's length.
_DETAIL = 1e-4  # a point this near to the line between its neighbours only costs cells
_ON_AXIS = 1e-3  # a drawing that starts this near to the axis was meant to reach it
_OVERHANG = 1e-2  # a measured profile may step back by this much through noise


def profile_through(points: Reals) -> Profile:
    """The profile through points, which may run in either direction, and start at any z."""
    points = points[::-1] if points[0, 0] > points[-1, 0] else points
    points, length = points.copy(), lengths_along(points)[-1]
    if abs(points[0, 0]) < _ON_AXIS * length:
        points[0, 0] = 0.0
    _refuse_unusable(points, length)  # before the shift, so that it names places as they were given
    points = points - [0, points[:, 1].min()]
    if cap := _as_cap(points, 2 * _DETAIL * length):
        return cap
    line = shapely.simplify(shapely.LineString(points), _DETAIL * length)
    kept = shapely.get_coordinates(shapely.remove_repeated_points(line))
    if len(kept) > MAX_CORNERS:
        raise GeometryError(
            f"the profile has {len(kept):,} corners, over the limit of {MAX_CORNERS}. "
            "Smooth it, or give fewer points."
        )
    return Polyline(tuple(map(tuple, (kept - [0, kept[:, 1].min()]).tolist())))


def driven(profile: Profile, coil_radius: float | None, is_held: tuple[bool, bool]) -> Profile:
    """The profile with its coil at that radius, or on a corner or an edge close by."""
    if coil_radius is None:
        return replace(profile, is_held=is_held)
    marks = np.concatenate([[0], profile.corners, [profile.length]])
    arcs = np.union1d(marks, np.linspace(0, profile.length, 1001))
    arc = np.interp(coil_radius, np.maximum.accumulate(profile.at(arcs)[:, 0]), arcs)
    mark = marks[abs(marks - arc).argmin()]
    arc = mark if abs(mark - arc) < 5 * _ON_AXIS * profile.length else arc
    return replace(profile, coil_arc=None if arc == marks[-1] else float(arc), is_held=is_held)


def _refuse_unusable(points: Reals, length: float) -> None:
    radii = points[:, 0]
    if radii[-1] - radii[0] <= _OVERHANG * length:
        message = "the profile sweeps no area: it ends at {}, at the radius where it starts."
        raise GeometryError(f"{message} Give r first, then z.", points[-1:])
    if len(beyond := points[(radii < 0) | ((radii == 0) & (points[:, 1] != points[0, 1]))]):
        message = "the profile meets or crosses the axis at {}. Give one half, from the axis out."
        raise GeometryError(message, beyond)
    if len(under := points[np.maximum.accumulate(radii) - radii > _OVERHANG * length]):
        raise GeometryError(
            "the profile turns back toward the axis at {}, so that no plug could be put in. "
            "Give only the surface that faces the plug, with r first, then z.",
            under,
        )


def _as_cap(points: Reals, tolerance: float) -> Cap | None:
    """The sphere that a fine chain stands for, as that of a sketch's arc does."""
    if points[0].any() or not tolerance < points[-1, 1] < points[-1, 0]:
        return None
    cap = Cap(*spherical_cap(*points[-1].tolist()))
    tested = np.vstack([points, (points[:-1] + points[1:]) / 2])
    return cap if cap.distance(tested).max() < tolerance else None
