"""Slide the nodes along the plug's face, so that annular entrances become narrower."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import azimuth, from_cylindrical, in_section
from ppipe.geometry.layouts.walls import Walls
from ppipe.geometry.planar import distance_to, segments_of

_MOST_SQUEEZED = 0.45  # of its length, that a stretch of the face loses at one end: under half
_REACH = 0.1  # of the way to the exit: further on, the level set moves the walls alone


def narrowed(walls: Walls, points: Reals, offset: float) -> Reals:
    driver, face, section = walls.driver, walls.driver.face, in_section(points)
    gaps = np.diff([0, *walls.edges.ravel(), driver.profile.length])
    room = _MOST_SQUEEZED * gaps[gaps > 0].min()
    knots, shifts = _shifts(walls, offset, room)
    inside = np.clip(1 - driver.progress(points) / _REACH, 0, 1)
    # Points on the region's outer side, or on the flat inside a ring, stay on it.
    start = driver.on_face(0.0)
    housing = segments_of(walls.side, np.array([start, [0, start[1]]]))
    clear = np.clip(distance_to(section, housing) / room, 0, 1)
    weight = np.where(face.height(section) > 1e-9, inside * clear, 1.0)
    moves, near = np.zeros_like(section), weight > 0
    moves[near] = face.sliding(section[near], lambda arcs: np.interp(arcs, knots, shifts))
    radii, heights = (section + weight[:, None] * moves).T
    return from_cylindrical(radii * (section[:, 0] > 0), azimuth(points), heights)


def _shifts(walls: Walls, offset: float, room: float) -> tuple[Reals, Reals]:
    """Arcs, and how far each slides. Where a corner hinders one edge, the other makes up."""
    face, edges = walls.driver.face, walls.edges
    closed = face.arc_along(face.along(edges) + np.array([offset, -offset]))
    wanted = np.clip(closed - edges, -room, room)
    fixed = np.concatenate([[0], face.sharp_corners, [walls.driver.profile.length]])
    after = np.searchsorted(fixed, edges).clip(1, len(fixed) - 1)
    least, most = (_MOST_SQUEEZED * (fixed[side] - edges) for side in (after - 1, after))
    shifts = wanted.clip(least, most)
    shifts = np.clip(shifts - (wanted - shifts)[:, ::-1], least, most)
    knots = np.append(edges, fixed)
    order = np.argsort(knots)
    return knots[order], np.append(shifts, 0 * fixed)[order]
