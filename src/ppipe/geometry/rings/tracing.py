"""The section of splines that comes closest to a plug given by its outlines."""

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry.bsplines import basis
from ppipe.geometry.planar import lengths_along, point_at
from ppipe.geometry.rings.chamber import Chamber
from ppipe.geometry.rings.section import Section

_FITTED = np.linspace(0, 1, 60)
_FLAT = 0.05  # of the chamber's depth: within this of a body's top, its wall has ended


def traced(chamber: Chamber, lips: Reals, solids: list[Reals], top: float, count: int) -> Section:
    """With `count` control points a wall. Walls are cut off at the height `top`."""
    bodies = [shapely.geometry.polygon.orient(shapely.Polygon(solid)) for solid in solids]
    starts = chamber.face(lips[None])[0]
    walls = [_wall(chamber, bodies, start, n % 2 == 0, top) for n, start in enumerate(starts)]
    housing = walls[-1]  # it leans over as a whole to meet the bore, so that it has no kink
    housing[:, 0] += np.linspace(0, chamber.driver.exit_radius - housing[-1, 0], len(housing))
    for inner, outer in zip(walls[1:-1:2], walls[2::2], strict=True):  # a ring's end is flat
        inner[-1, 1] = outer[-1, 1] = (inner[-1, 1] + outer[-1, 1]) / 2
    return Section(chamber, lips[None], np.array([[_fitted(wall, count) for wall in walls]]))


def _wall(
    chamber: Chamber, bodies: list[shapely.Polygon], start: Reals, forward: bool, top: float
) -> Reals:
    """From a lip along the outline of its body: anticlockwise if the air is outside it."""
    lip, depth = shapely.Point(start), chamber.driver.chamber_depth
    ring = min(bodies, key=lip.distance).exterior
    ring = ring if forward else ring.reverse()
    way = ring.project(lip) + np.linspace(0, ring.length, 2000)
    points = shapely.get_coordinates(shapely.line_interpolate_point(ring, way % ring.length))
    ended = points[:, 1] >= min(top, points[:, 1].max() - _FLAT * depth)
    return np.vstack([start, points[1 : max(ended.argmax(), 2) + 1]])


def _fitted(chain: Reals, count: int) -> Reals:
    """Control points, of which the first and the last are the chain's ends."""
    along = lengths_along(chain)
    points, weights = point_at(chain, along / along[-1], _FITTED), basis(count, _FITTED)
    rest = points - weights[:, [0, -1]] @ chain[[0, -1]]
    return np.vstack([chain[0], np.linalg.lstsq(weights[:, 1:-1], rest)[0], chain[-1]])
