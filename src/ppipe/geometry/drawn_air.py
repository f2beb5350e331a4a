"""The air that a user's outlines leave between the plug's face and its exit.

A drawing never quite meets the face, so where a solid lies close along it, it is taken to touch.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry.driver import Driver
from ppipe.geometry.planar import distance_to, runs, segments_of

# Shares of the chamber's depth.
FIT = 0.25  # a solid this near to the face or the exit plane touches it: no air was meant there
_DETAIL = 0.005  # a finer feature of a wall is left out, as it would only cost cells
SLIVER = 0.02  # a thinner piece of solid lies between the face and its chords

_ALONG = 0.85  # a cosine: an outline within 32° runs along the face, and a steeper one is a lip


class Passage(NamedTuple):
    """One connected body of air."""

    shape: shapely.Polygon
    walls: list[Reals]  # chains
    entrances: list[tuple[float, float]]  # arcs
    reaches_exit: bool


def polygons_in(shape: shapely.Geometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area > 0]


def solid_of(outlines: list[Reals]) -> list[shapely.Polygon]:
    shapes = [shapely.make_valid(shapely.Polygon(outline)) for outline in outlines]
    return polygons_in(shapely.union_all(shapes))


def box_side(driver: Driver, radius: float) -> Reals:
    """The chain from the face's rim out to a radius, along the axis, and in to the exit's rim."""
    rim, end = driver.on_face(driver.profile.length), driver.plug_length
    corners = np.array([rim, [radius, rim[1]], [radius, end], [driver.exit_radius, end]])
    return corners[np.append(True, np.diff(corners, axis=0).any(axis=1))]


def hold_all(driver: Driver, side: Reals) -> shapely.Polygon:
    face = driver.face.points()
    return shapely.Polygon([*face, *side[1:], [0, driver.plug_length], [0, face[0, 1]]])


def passages(driver: Driver, solids: list[shapely.Polygon]) -> list[Passage]:
    """The bodies of air that open into the chamber or the exit."""
    widest = max(driver.profile.rim_radius, driver.exit_radius, *(s.bounds[2] for s in solids))
    reach = widest + 2 * driver.chamber_depth
    solids = [_up_to_exit(driver, solid) for solid in solids]
    filled = [*solids, *(gap for solid in solids for gap in _gaps_to_face(driver, solid))]
    filled += _missing_housing(driver, solids, reach)
    air = hold_all(driver, box_side(driver, reach)).difference(shapely.union_all(filled))
    detail = _DETAIL * driver.chamber_depth
    air = air.buffer(-detail, join_style="mitre").buffer(detail, join_style="mitre", mitre_limit=50)
    found = [_passage(driver, part) for part in polygons_in(air)]
    return [passage for passage in found if passage.entrances or passage.reaches_exit]


def from_face(driver: Driver, section: Reals) -> tuple[Reals, Reals]:
    """Each point's arc, and its distance from the face."""
    arcs = np.minimum(driver.face.arc_of(section), driver.profile.length)
    return arcs, np.linalg.norm(section - driver.on_face(arcs), axis=1)


def _up_to_exit(driver: Driver, solid: shapely.Polygon) -> shapely.Polygon:
    corners, depth = shapely.get_coordinates(solid.exterior), driver.chamber_depth
    at_back = corners[:, 1] > solid.bounds[3] - _DETAIL * depth
    if 0 < driver.plug_length - solid.bounds[3] < FIT * depth and np.ptp(corners[at_back, 0]):
        corners[at_back, 1] = driver.plug_length
    return shapely.Polygon(corners)


def _gaps_to_face(driver: Driver, solid: shapely.Polygon) -> Iterator[shapely.Geometry]:
    """The air from each stretch of the outline along the face to the middle of the chamber."""
    depth = driver.chamber_depth
    ring = shapely.segmentize(shapely.geometry.polygon.orient(solid).exterior, depth / 2)
    points = shapely.get_coordinates(ring)
    arcs, distances = from_face(driver, points)
    off = np.maximum(distances[:-1], distances[1:])
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    along = (np.diff(driver.face.along(arcs)) > _ALONG * lengths) & (off < FIT * depth)
    if along.any():  # a drawing that fits well is taken at its word
        along &= off < 3 * np.median(off[along]) + 2 * _DETAIL * depth
    for is_along, run in runs(points, along):
        if is_along:
            last, first = from_face(driver, run[[-1, 0]])[0]
            between = np.linspace(last, first, len(run) + 1)
            middle = (driver.on_face(between) + driver.profile.at(between)) / 2
            yield shapely.make_valid(shapely.Polygon([*run, *middle]))


def _missing_housing(
    driver: Driver, solids: list[shapely.Polygon], reach: float
) -> list[shapely.Geometry]:
    """A drawing may leave out the body around the channels, or end it before the exit."""
    side, fit = driver.outer_side, FIT * driver.chamber_depth
    rim, corner = shapely.Point(side[0]), shapely.Point(side[-1])
    beside_exit = shapely.LineString([side[-1], [reach, driver.plug_length]])
    if any(solid.distance(corner) < fit or solid.intersects(beside_exit) for solid in solids):
        return []
    if ends := [solid.bounds[3] for solid in solids if solid.distance(rim) < fit]:
        return [shapely.box(driver.exit_radius, max(ends), reach, driver.plug_length)]
    return [shapely.make_valid(shapely.Polygon([*side, *box_side(driver, reach)[-2:0:-1]]))]


def _passage(driver: Driver, air: shapely.Polygon) -> Passage:
    points, detail = shapely.get_coordinates(air.exterior), _DETAIL * driver.chamber_depth
    face = segments_of(driver.face.points())
    near = np.array([distance_to(points, face), driver.plug_length - points[:, 1], points[:, 0]])
    on_face, on_exit, on_axis = lying = abs(near) < detail
    entering = on_face[:-1] & on_face[1:]
    entering &= distance_to((points[:-1] + points[1:]) / 2, face) < detail
    is_open = entering | (lying[1:, :-1] & lying[1:, 1:]).any(axis=0)

    arcs = from_face(driver, points)[0]
    points[on_face] = driver.on_face(arcs[on_face])
    points[on_exit, 1], points[on_axis, 0] = driver.plug_length, 0.0
    points[on_exit & (abs(points[:, 0] - driver.exit_radius) < 10 * detail), 0] = driver.exit_radius
    sides = [(opened, _simplified(run, detail * ~opened)) for opened, run in runs(points, is_open)]
    ends = [from_face(driver, run[[0, -1]])[0] for chosen, run in runs(points, entering) if chosen]
    leaving = (
        on_exit[:-1] & on_exit[1:] & (np.fmin(points[:-1], points[1:])[:, 0] < driver.exit_radius)
    )
    return Passage(
        shapely.Polygon(np.vstack([run for _, run in sides]), air.interiors),
        [run for opened, run in sides if not opened],
        [(float(pair.min()), float(pair.max())) for pair in ends if np.ptp(pair) > 10 * detail],
        bool(leaving.any()),
    )


def _simplified(chain: Reals, tolerance: float) -> Reals:
    return shapely.get_coordinates(shapely.simplify(shapely.LineString(chain), tolerance))
