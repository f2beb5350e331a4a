"""The walls of a design of splines. Each runs from its lip to its body's blunt end."""

import numpy as np
import shapely

from ppipe.geometry.drawn_air import Passage
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.base import Chains
from ppipe.geometry.layouts.walls import Walls, narrowest_on_face, side_around

BESIDE_AIR = 0.25  # chamber depths of solid around the outermost wall, so that it has its cells


def traced_walls(driver: Driver, chains: Chains) -> Walls:
    nose, *rings, housing = map(np.array, chains)
    edges = driver.face.arc_of(np.array([chain[0] for chain in chains])).reshape(-1, 2)
    bodies = [
        np.vstack([[0, nose[-1, 1]], nose[::-1]]),
        *(np.vstack([a, b[::-1]]) for a, b in zip(rings[::2], rings[1::2], strict=True)),
        np.vstack([housing, [driver.exit_radius, driver.plug_length]]),
    ]
    outline = [bodies[0]]
    for ends, body in zip(edges, bodies[1:], strict=True):
        outline += [driver.face.between(*ends)[1:-1], body]
    air = shapely.Polygon(np.vstack([*outline, [0, driver.plug_length]]))
    passage = Passage(air, bodies, list(map(tuple, edges)), reaches_exit=True)
    side = side_around(driver, air.bounds[2], BESIDE_AIR * driver.chamber_depth)
    return Walls(driver, edges, [passage], side, narrowest_on_face(driver, edges))
