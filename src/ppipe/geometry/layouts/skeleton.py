"""The lines along the middles of annular channels and bodies of any shape."""

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry.layouts.walls import Walls
from ppipe.geometry.medial import middle_lines
from ppipe.geometry.planar import segments_of

_DETAIL = 1 / 3  # of the narrowest entrance: a medial axis needs samples closer than the walls


def lanes(walls: Walls) -> Reals:
    """The channels' middles until they meet. Nodes there keep a channel open in any design."""
    room = _DETAIL * walls.narrowest_entrance
    found: list[Reals] = []
    free = shapely.box(0, 0, walls.air.bounds[2], walls.driver.plug_length - room)
    for line in map(shapely.LineString, middles(walls)):
        found += map(shapely.get_coordinates, shapely.get_parts(line.intersection(free)))
        free = free.difference(line.buffer(room))
    return segments_of(*found)


def cores(walls: Walls, short: float) -> tuple[Reals, Reals]:
    """Segments along the middle of each channel, and of each body up to `short` of the exit."""
    spines = _spines(walls)
    whole = [segments_of(spine) for spine in spines]
    tops = [spine[:, 1].max() - short / 3 for spine in spines]  # within a body that ends early
    solid = np.concatenate([segments_of(), *whole])
    end = np.repeat(tops, list(map(len, whole))).clip(max=walls.driver.plug_length - short)
    solid, end = solid[solid[:, 0, 1] < end], end[solid[:, 0, 1] < end]
    beyond = np.maximum(solid[:, 1, 1] - end, 0)
    share = beyond / (beyond + end - solid[:, 0, 1])
    solid[:, 1] -= share[:, None] * (solid[:, 1] - solid[:, 0])
    return segments_of(*middles(walls)), solid


def middles(walls: Walls) -> list[Reals]:
    """The channels' middles, from each entrance into the exit tube."""
    driver, radius = walls.driver, walls.driver.exit_radius
    tube = shapely.box(0, driver.plug_length, radius, driver.plug_length + radius)
    starts = driver.on_face(walls.edges.mean(axis=1))
    ends = np.broadcast_to(tube.centroid.coords[0], starts.shape)
    return middle_lines(walls.air.union(tube), starts, ends, _DETAIL * walls.narrowest_entrance)


def _spines(walls: Walls) -> list[Reals]:
    """The rings' middles, and the centre body's along the axis."""
    driver, spines = walls.driver, []
    fronts = driver.on_face(walls.edges.ravel()[1:-1].reshape(-1, 2).mean(axis=1))
    for body in walls.bodies:
        corners = shapely.get_coordinates(body)
        if len(on_axis := corners[corners[:, 0] < 0.01 * driver.chamber_depth, 1]):
            spines.append(np.array([[0, on_axis.min()], [0, on_axis.max()]]))
        apart = shapely.distance(body, shapely.points(fronts))
        starts = fronts[apart < driver.chamber_depth / 10]
        tips = np.broadcast_to(corners[corners[:, 1].argmax()], starts.shape)
        spines += middle_lines(body, starts, tips, _DETAIL * walls.narrowest_entrance)
    return spines
