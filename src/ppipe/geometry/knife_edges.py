"""Keep a mesh node on each knife edge of an annular baseline whose walls have become thinner.

The response hangs on where two channels first meet. The unknowns of a cell that holds a knife edge
join the channels at the last node in the solid, which may be a whole cell too early.
"""

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.geometry.wedge import Region, Wedge, signed_volumes

_INSIDE = 0.01  # of its edge: how far within the solid a node is put, to be sure of its side
_LEAST_VOLUME = 0.02  # that a cell keeps of what it had: only a fold must be prevented


def with_nodes_on_knife_edges(wedge: Wedge, thinned: Reals) -> Reals:
    """The mesh's points, with one slid along each ring's ridge to where `thinned` ends it."""
    points, cells = wedge.points, wedge.tetrahedra
    on_exit, held = wedge.nodes_of(wedge.region == Region.WAVEGUIDE), wedge.held_nodes
    least = _LEAST_VOLUME * signed_volumes(points, cells)
    for solid, air in _tips(wedge, thinned):
        share = (1 - _INSIDE) * thinned[solid] / (thinned[solid] - thinned[air])
        ends = [np.flatnonzero(wedge.independent == node) for node in (solid, air)]
        if len(ends[0]) != len(ends[1]):
            continue  # from the axis, which has no channel on its other side
        tip = (1 - share) * points[ends[0]] + share * points[ends[1]]
        # The nearer end goes there. The exit plane is dented only if a cell would fold otherwise.
        for nodes in ends if share < 0.5 or on_exit[air] else ends[::-1]:
            trial = points.copy()
            trial[nodes] = tip
            if not held[nodes].any() and (signed_volumes(trial, cells) > least).all():
                points = trial
                break
    return points


def _tips(wedge: Wedge, thinned: Reals) -> Indices:
    """(n, 2): edges from solid to air, all solid in the baseline, that have air on both sides."""
    triangles = wedge.design_section
    triangles = np.take_along_axis(triangles, np.argsort(-thinned[triangles], axis=1), 1)
    pointed = triangles[(thinned[triangles] >= 0).sum(axis=1) == 1]
    edges, count = np.unique(
        pointed[:, [[0, 1], [0, 2]]].reshape(-1, 2), axis=0, return_counts=True
    )
    return edges[(count == 2) & (wedge.baseline[edges[:, 1]] >= 0)]
