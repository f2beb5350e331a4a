"""Where the edges of the slits' entrances go when the walls move.

A wall that leaves the plug face at the angle α moves its edge along the face by 1/sin α times its
own offset. An optimizer likes walls that flare at 45°, and the level hangs on the entrance.
"""

import numpy as np
from scipy.spatial import KDTree

from ppipe.arrays import Indices, Reals
from ppipe.geometry.wall_density import wall_density
from ppipe.geometry.wedge import Region, Wedge, signed_volumes

_LEAST_SINE = 0.25  # at a wall that grazes the face, 1/sin α would send the edge across the mesh
_LEAST_VOLUME = 0.1  # that a cell keeps of what it had, so that it neither folds nor degenerates
# A sharp edge that grows becomes round. It then acts like a sharp one that has gone this share
# of the way from the offset to 1/sin α times it, as fitted to body-fitted solutions.
_ROUNDED = 0.4


def with_moved_entrances(wedge: Wedge, phi: Reals, offset: float) -> Reals:
    """The mesh's points, when the walls of the design `phi` move into the air by `offset`."""
    square = wedge.layout.narrowed(wedge.points, offset)
    shift = square - wedge.points
    edges = np.flatnonzero(wedge.held_nodes & (wedge.baseline == 0))
    normal, into_plug = _wall_and_face_normals(wedge, phi, edges)
    sine = abs((normal * _unit(shift[edges])).sum(axis=1))
    further = np.where(normal.any(axis=1), 1 / np.maximum(sine, _LEAST_SINE) - 1, 0.0)
    if offset > 0:
        further[(normal * into_plug).sum(axis=1) < 0] *= _ROUNDED

    distance, nearest = KDTree(wedge.points[edges]).query(wedge.points)
    fade = np.clip(1 - distance / wedge.layout.narrowest_entrance, 0, 1)
    extra = wedge.tied(fade * further[nearest])[:, None] * shift
    least = _LEAST_VOLUME * signed_volumes(square, wedge.tetrahedra)
    for share in (1, 0.75, 0.5, 0.25):
        if (signed_volumes(square + share * extra, wedge.tetrahedra) > least).all():
            return square + share * extra
    return square


def _wall_and_face_normals(wedge: Wedge, phi: Reals, nodes: Indices) -> tuple[Reals, Reals]:
    """At each node, the wall's mean normal into the solid, and the face's into the plug."""
    cells = wedge.tetrahedra[wedge.region == Region.DESIGN]
    cells = cells[np.isin(cells, nodes).any(axis=1) & ((phi[cells] < 0).sum(axis=1) % 4 > 0)]
    height = wedge.layout.driver.height_over_face(wedge.points)
    fields = np.stack([phi, height], axis=1)[cells]
    spans = wedge.points[cells[:, 1:]] - wedge.points[cells[:, :1]]
    gradients = np.linalg.solve(spans, fields[:, 1:] - fields[:, :1]).transpose(0, 2, 1)
    weights = wall_density(phi[cells])[0] * abs(signed_volumes(wedge.points, cells))[:, None]
    sums = np.zeros((len(phi), 2, 3))
    np.add.at(sums, wedge.independent[cells], weights[:, :, None, None] * gradients[:, None])
    normals = _unit(wedge.tied(sums)[nodes])
    return normals[:, 0], normals[:, 1]


def _unit(vectors: Reals) -> Reals:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
