"""How wide the air is in front of each piece of wall, for judging the boundary-layer model."""

import numpy as np
from scipy.spatial import KDTree

from ppipe.arrays import Reals
from ppipe.geometry.surface import Wall, air_surface
from ppipe.geometry.wedge import Wedge

_OPPOSED = -0.7  # a cosine: walls within 45° of facing each other bound a gap, others a corner
_NEIGHBOURS = 48  # wall triangles searched: enough to reach across a gap of about a cell


def gap_widths(wedge: Wedge, phi: Reals) -> tuple[Reals, Reals]:
    """For each triangle of the plug's wall, its area and the gap to a wall that faces it.

    The gap is infinite where no such wall is near.
    """
    surface = air_surface(wedge, phi)
    corners = surface.points[surface.triangles[np.isin(surface.kind, (Wall.CUT, Wall.EXPOSED))]]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 1] - corners[:, 0])  # into the air
    areas = np.linalg.norm(normals, axis=1) / 2
    real = areas > 1e-4 * wedge.size**2
    if not real.any():
        return np.empty(0), np.empty(0)
    centres, normals = corners[real].mean(axis=1), normals[real] / (2 * areas[real, None])

    # The slit's other wall is this one's mirror image in the plane θ = 0.
    all_centres, all_normals = (
        np.vstack([array, array * [1, -1, 1]]) for array in (centres, normals)
    )
    count = min(_NEIGHBOURS, len(all_centres))
    near = KDTree(all_centres).query(centres + normals * wedge.size / 2, list(range(1, count + 1)))[
        1
    ]
    offsets = all_centres[near] - centres[:, None]
    ahead = np.einsum("nki,ni->nk", offsets, normals)
    behind = -np.einsum("nki,nki->nk", offsets, all_normals[near])
    opposed = np.einsum("nki,ni->nk", all_normals[near], normals) < _OPPOSED
    widths = np.where(opposed & (ahead > 0) & (behind > 0), np.maximum(ahead, behind), np.inf)
    return areas[real], widths.min(axis=1, initial=np.inf)
