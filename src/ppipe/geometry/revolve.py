"""A meridian section turned into a wedge of tetrahedra, one cell across."""

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.geometry.driver import from_cylindrical


def revolve_section(
    section: Reals, triangles: Indices, region: Indices, angle: float
) -> tuple[Reals, Indices, Indices, Indices]:
    """Points, tetrahedra, their regions, and for each point the one that it repeats at θ = 0."""
    radius, height = section.T
    off_axis = np.flatnonzero(radius > 1e-12)
    turned = np.arange(len(section))
    turned[off_axis] = len(section) + np.arange(len(off_axis))
    points = np.vstack(
        [
            from_cylindrical(radius, 0.0, height),
            from_cylindrical(radius[off_axis], angle, height[off_axis]),
        ]
    )
    # Splitting every prism by its sorted vertices makes neighbours agree on their diagonals.
    near = np.sort(triangles, axis=1)
    prisms = np.hstack([near, turned[near]])
    tetrahedra = prisms[:, [[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]]].reshape(-1, 4)
    has_volume = tetrahedra[:, 0] != tetrahedra[:, 3]
    independent = np.concatenate([np.arange(len(section)), off_axis])
    return points, tetrahedra[has_volume], np.repeat(region, 3)[has_volume], independent
