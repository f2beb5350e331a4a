"""Keep φ well away from zero wherever there is no wall.

A step is a smooth field, so it can open a sealed pocket inside a ring, unseen and unopposed. When
a channel's wall reaches that pocket the response jumps, and the optimizer stops short there.
"""

import numpy as np
from scipy.spatial import KDTree

from ppipe.arrays import Indices, Reals
from ppipe.geometry.wedge import Region, Wedge


def settled(wedge: Wedge, phi: Reals) -> tuple[Indices, Reals]:
    """The nodes that no wall is near, and φ there: at least their distance from one."""
    cells = wedge.tetrahedra[wedge.region == Region.DESIGN]
    at_wall, near = np.zeros((2, len(phi)), bool)
    at_wall[cells[(phi[cells] < 0).sum(axis=1) % 4 > 0]] = True
    near[wedge.twin[cells[at_wall[cells].any(axis=1)]]] = True
    far = np.flatnonzero(wedge.design_nodes & ~wedge.held_nodes & ~near[wedge.twin])
    if not at_wall.any():
        return far, phi[far]
    distance = KDTree(wedge.points[at_wall]).query(wedge.points[wedge.twin[far]])[0]
    return far, np.sign(phi[far]) * np.maximum(abs(phi[far]), distance)
