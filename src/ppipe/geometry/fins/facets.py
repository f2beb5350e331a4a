"""The limits of a flank's facets on a mesh, which the STL has. They are linear in φ."""

import numpy as np
from scipy import sparse

from ppipe.arrays import Flags, Reals
from ppipe.geometry.driver import axis_distance, azimuth, in_section
from ppipe.geometry.fins.limits import FinLimits
from ppipe.geometry.wedge import Region, Wedge

_SPARE = 1.002  # for the rounding of the exported part
_STEEPEST = 1.65  # at the lip and the sides. At 1.73, the ruler would see a wall or a gap there


def facet_margins(limits: FinLimits, wedge: Wedge) -> sparse.csr_array:
    """The matrix (margins, nodes) from φ to the facets' margins.

    A fin must hold the surface half a wall from its middle, a slit that half a gap from its own,
    and the face a plate with a chamfer. On each, φ is least and greatest where edges cross it.
    """
    layout, points = limits.like.layout, wedge.points
    radii, heights = axis_distance(points), layout.driver.height_over_face(points)
    from_fin = radii * np.sin(layout.wedge_angle - azimuth(points))
    in_fin = wedge.crossings(from_fin - _SPARE * limits.wall_at(points[:, 2]) / 2)
    in_slit = wedge.crossings(points[:, 1] - _SPARE * limits.gap / 2)
    chamfer = radii * (azimuth(points) - layout.slit_angle(points)) / _STEEPEST
    in_plate = wedge.crossings(heights - _SPARE * limits.wall)
    from_sides = layout.from_sides(in_section(points))
    found = [
        in_fin / (limits.wall / 2),
        -in_slit / (limits.gap / 2),
        in_plate[in_plate @ chamfer > limits.wall] / limits.wall,
        _tilts(wedge, heights, np.maximum(heights, chamfer) < limits.wall),
        _tilts(wedge, -from_sides, from_sides < limits.gap / 2),  # against a crevice
    ]
    return sparse.vstack(found, "csr")


def _tilts(wedge: Wedge, heights: Reals, chosen: Flags) -> sparse.csr_array:
    """The margins on how fast the air widens with `heights`, in the cells at the chosen nodes."""
    cells = wedge.tetrahedra[(wedge.region == Region.DESIGN) & chosen[wedge.tetrahedra].any(axis=1)]
    corners = wedge.points[cells]
    gradients = np.linalg.inv(np.insert(corners, 3, 1.0, axis=2))[:, :3]  # (cells, axis, corner)
    upward, angles = np.einsum("cak,ck->ca", gradients, heights[cells]), azimuth(corners.mean(1))
    around = np.column_stack([-np.sin(angles), np.cos(angles), 0 * angles])
    rows = np.einsum("ca,cak->ck", around + upward / _STEEPEST, gradients)
    entries = rows.ravel(), cells.ravel(), 4 * np.arange(len(cells) + 1)
    return sparse.csr_array(entries, (len(cells), len(wedge.points)))
