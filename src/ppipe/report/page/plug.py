"""The exported plug, light enough for a browser: one sector, which the page repeats."""

import math
from typing import Any

import numpy as np
import xarray as xr
from manifold3d import Manifold

from ppipe.report.page.encoding import packed
from ppipe.solid.triangles import Triangles
from ppipe.units import MM_PER_M

MOST_TRIANGLES = 200_000  # in the whole plug, so that the sliders stay quick
MOST_SECTOR_TRIANGLES = 24_000  # about 0.5 MB of the page
TOLERANCES_MM = (0.005, 0.01, 0.02, 0.04, 0.08)


def plug_view(part: xr.Dataset) -> dict[str, Any]:
    """The sector as a closed mesh, and a section through the axis and a slit as (r, z) loops."""
    angle = float(part.attrs["sector_angle"])
    copies = round(2 * math.pi / angle)
    points, triangles = part["sector_points"].to_numpy(), part["sector_triangles"].to_numpy()
    sector = Triangles(points * MM_PER_M, triangles).solid()
    mesh = _lightened(sector, angle, min(MOST_TRIANGLES // copies, MOST_SECTOR_TRIANGLES))
    # A strut lies on θ = 0, and the simulation has none.
    theta = 0.99 * angle if part.attrs["struts"] else 0.0
    section = sector.rotate((0, 0, -math.degrees(theta))).rotate((-90, 0, 0)).slice(-1e-4)
    loops = section.simplify(TOLERANCES_MM[0]).to_polygons()
    return {
        "copies": copies,
        "points": packed(mesh.points, "float32"),
        "triangles": packed(mesh.corners, "uint32"),
        "section": [np.round(loop, 3).tolist() for loop in loops],
    }


def _lightened(sector: Manifold, angle: float, most_triangles: int) -> Triangles:
    if sector.num_tri() <= most_triangles:
        return Triangles.of(sector)
    for tolerance in TOLERANCES_MM:
        light = sector.simplify(tolerance)
        if light.num_tri() <= most_triangles:
            break
    # Simplifying moves vertices off the two seams, which would open cracks between the copies.
    mesh = Triangles.of(light)
    for theta in (0, angle):
        normal = np.array([-math.sin(theta), math.cos(theta), 0])
        distance = mesh.points @ normal
        mesh.points[:] -= np.outer(np.where(abs(distance) < tolerance, distance, 0), normal)
    return mesh
