"""An annular plug that exists already: its outlines are the baseline, and fix the entrances."""

from collections.abc import Iterator

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry import drawn_air
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.base import Chains, Problem, millimetres
from ppipe.geometry.layouts.walls import Walls, narrowest_on_face, side_around

MAX_WALL_SEGMENTS = 5000  # the mesh has a node at each, whatever its size
_LEAST_RATIO = 1.01  # with less compression, the plug does not touch the face


def drawn_walls(driver: Driver, outlines: Chains) -> Walls:
    passages = drawn_air.passages(driver, _solids(outlines))
    edges = np.reshape(sorted(ends for each in passages for ends in each.entrances), (-1, 2))
    widest = max((each.shape.bounds[2] for each in passages), default=np.nan)
    side = side_around(driver, widest, driver.chamber_depth)
    return Walls(driver, edges, passages, side, narrowest_on_face(driver, edges))


def compression_ratio(walls: Walls) -> float:
    whole = [[0.0, walls.driver.profile.length]]
    areas = walls.driver.face.relative_areas(np.vstack([whole, walls.edges]))
    return float(areas[0] / areas[1:].sum())


def dead_ends(walls: Walls) -> list[Reals]:
    """The furthest point of each passage that leads from the chamber to nowhere."""
    blind = [each.shape for each in walls.passages if each.entrances and not each.reaches_exit]
    return [max(shapely.get_coordinates(shape), key=lambda place: place[1]) for shape in blind]


def drawing_problems(walls: Walls, outlines: Chains) -> list[Problem]:
    for allowed, places in _faults(walls, outlines):
        if len(places):
            return [Problem.at("outlines", allowed, np.asarray(places))]
    if len(walls.segments) > MAX_WALL_SEGMENTS:
        return [Problem("outlines", f"walls of up to {MAX_WALL_SEGMENTS:,} straight pieces")]
    return []


def _solids(outlines: Chains) -> list[shapely.Polygon]:
    return drawn_air.solid_of([np.array(outline) for outline in outlines])


def _faults(walls: Walls, outlines: Chains) -> Iterator[tuple[str, Reals | list[Reals]]]:
    """What the outlines must be, and the places where they are not."""
    driver, face = walls.driver, walls.driver.face.points()
    fit = drawn_air.FIT * driver.chamber_depth
    points = shapely.get_coordinates(shapely.segmentize(_solids(outlines), driver.chamber_depth))
    r, z = points.T
    past_exit = (z > driver.plug_length + fit) & (r < driver.exit_radius - fit)
    yield (
        "a plug that ends at the exit, but it goes on to {}. Raise geometry.plug_length_mm",
        points[past_exit][np.argsort(-z[past_exit])],
    )
    over_face = points[(r >= face[0, 0]) & (r < face[-1, 0] - fit) & (z <= driver.plug_length)]
    heights = driver.face.height(over_face)
    gap = millimetres(driver.chamber_depth)
    frame = f"z = 0 is the diaphragm's furthest point, and the face is {gap} from it"
    yield (
        f"a plug that stays out of the chamber, but it enters it at {{}}; {frame}",
        over_face[np.argsort(heights)][: (heights < -fit).sum()],
    )
    islands = [ring for passage in walls.passages for ring in passage.shape.interiors]
    on_face = shapely.LineString(face)
    islands += [body for body in walls.bodies if body.distance(on_face) > fit]
    yield (
        f"solids that each reach the plug's face, but one stops at {{}}; {frame}",
        [np.array(shapely.shortest_line(island, on_face).coords[0]) for island in islands],
    )
    if not any(passage.entrances and passage.reaches_exit for passage in walls.passages):
        ends = dead_ends(walls) or [face[len(face) // 2]]
        yield "outlines that leave a way to the exit, but they close it at {}", ends
    if compression_ratio(walls) < _LEAST_RATIO:
        yield f"a plug that lies on the face, but that is open at {{}}; {frame}", face[:1]
