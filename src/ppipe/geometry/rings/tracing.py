"""The section of splines that comes closest to a plug given by its outlines."""

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry.bsplines import basis
from ppipe.geometry.planar import lengths_along, point_at
from ppipe.geometry.rings.chamber import Chamber
from ppipe.geometry.rings.section import Section

_FITTED = np.linspace(0, 1, 60)  # four to a span, or more
_STEEP, _ROUNDED = 0.6, 0.2  # a sine that keeps the limit on edges; the most of a wall to give up
_FLAT = 0.05  # of the chamber's depth: within this of a body's top, its wall has ended


def traced(chamber: Chamber, lips: Reals, solids: list[Reals], top: float, count: int) -> Section:
    """The section nearest to these solids below the height `top`, with `count` points a wall."""
    bodies = [shapely.geometry.polygon.orient(shapely.Polygon(solid)) for solid in solids]
    starts = chamber.face(lips[None])[0]
    walls = [_wall(chamber, bodies, start, n % 2 == 0, top) for n, start in enumerate(starts)]
    ends = np.array([wall[-1] for wall in walls])
    ends[1:-1, 1] = ends[1:-1, 1].reshape(-1, 2).mean(axis=1).repeat(2)  # a ring's end is flat
    ends[-1, 0] = chamber.driver.exit_radius
    for wall, end in zip(walls, ends, strict=True):  # its last part bends over, with no kink
        wall += np.linspace(0, 1, len(wall))[:, None] ** 3 * (end - wall[-1])
    return Section(chamber, lips[None], np.array([[_fitted(wall, count) for wall in walls]]))


def _wall(
    chamber: Chamber, bodies: list[shapely.Polygon], start: Reals, forward: bool, top: float
) -> Reals:
    """A wall's points, from a lip round its body: anticlockwise if the air is outside it."""
    lip, depth = shapely.Point(start), chamber.driver.chamber_depth
    ring = min(bodies, key=lip.distance).exterior
    ring = ring if forward else ring.reverse()
    way = ring.project(lip) + np.linspace(0, ring.length, 2000)
    points = shapely.get_coordinates(shapely.line_interpolate_point(ring, way % ring.length))
    ended = points[:, 1] >= min(top, points[:, 1].max() - _FLAT * depth)
    wall = np.vstack([start, points[1 : max(ended.argmax(), 2) + 1]])
    return wall if wall[-1, 1] >= top else _without_rounding(wall)


def _without_rounding(wall: Reals) -> Reals:
    """The wall up to where it turns into its body's end, which a spline's is flat."""
    steps = np.diff(wall, axis=0)
    steep = np.flatnonzero(steps[:, 1] > _STEEP * np.linalg.norm(steps, axis=1))
    return wall[: steep[-1] + 2] if (steep > (1 - _ROUNDED) * len(wall)).any() else wall


def _fitted(chain: Reals, count: int) -> Reals:
    """Control points, of which the first and the last are the chain's ends."""
    along = lengths_along(chain)
    points, weights = point_at(chain, along / along[-1], _FITTED), basis(count, _FITTED)
    rest = points - weights[:, [0, -1]] @ chain[[0, -1]]
    return np.vstack([chain[0], np.linalg.lstsq(weights[:, 1:-1], rest)[0], chain[-1]])
