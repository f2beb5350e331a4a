"""A level set carried over to another mesh."""

import numpy as np
from scipy.spatial import KDTree

from ppipe.arrays import Reals
from ppipe.geometry.driver import axis_distance, azimuth, from_cylindrical
from ppipe.geometry.wedge import Region, Wedge

_CANDIDATES = 24  # the cells with the nearest centres, of which one holds the point


def carried_over(source: Wedge, phi: Reals, wedge: Wedge) -> Reals:
    """φ interpolated in the design region. The new mesh keeps its own entrance."""
    if np.array_equal(source.points, wedge.points) and np.array_equal(
        source.independent, wedge.independent
    ):
        return phi
    nodes = np.flatnonzero(wedge.design_nodes & ~wedge.held_nodes)
    points = wedge.points[nodes]
    turned = azimuth(points) * wedge.copies / source.copies
    points = from_cylindrical(axis_distance(points), turned, points[:, 2])
    cells = source.tetrahedra[source.region == Region.DESIGN]
    corners = source.points[cells]
    count = min(_CANDIDATES, len(cells))
    near = KDTree(corners.mean(axis=1)).query(points, count)[1].reshape(len(points), count)
    inverses = np.linalg.inv(corners[:, 1:] - corners[:, :1])
    shares = np.einsum("pcx,pcxa->pca", points[:, None] - corners[near, 0], inverses[near])
    shares = np.concatenate([1 - shares.sum(axis=2, keepdims=True), shares], axis=2)
    best = np.arange(len(points)), shares.min(axis=2).argmax(axis=1)
    # A point just outside the old mesh's facets takes the value at their surface.
    shares = shares[best].clip(0)
    carried = wedge.baseline.copy()
    carried[nodes] = (shares * phi[cells[near[best]]]).sum(axis=1) / shares.sum(axis=1)
    return wedge.tied(carried)
