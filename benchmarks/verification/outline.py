"""The air of an annular design as a polygon in (r, z), with its walls and its diaphragm moved.

It is rebuilt from the mesh's arrays and φ alone, so it takes any diaphragm. Lengths are in metres.
"""

from typing import NamedTuple

import numpy as np
import shapely

from ppipe.errors import ShapeError
from ppipe.geometry.wedge import Face, Region

GRAIN = 2e-7  # details smaller than this are rounding
_TUBE = 0.5  # of the exit's radius: the length that is kept of the endless tube
_CLEARANCE = 1.1  # the hemisphere's radius over that of a horn's mouth


class Outline(NamedTuple):
    air: shapely.Polygon
    diaphragm: shapely.Geometry
    sides: shapely.Geometry  # walls that have boundary layers only with `losses.walls: all`
    outlet: shapely.Geometry  # the tube's end, or the hemisphere over a horn's mouth
    exit_height: float


def outline(wedge, phi, wall=0.0, chamber=0.0, horn=None):
    """Walls are thicker by `wall`, and the diaphragm sits `chamber` further back.

    `horn` (n, 2) is a wall in (r, z) from the plug's exit. Without one the plug drives a tube.
    """
    points = wedge.points[:, [0, 2]]
    triangles, region = _on_plane(wedge, wedge.tetrahedra, wedge.region)
    edges, kind = _on_plane(wedge, wedge.faces, wedge.face_kind)
    plug = triangles[region == Region.DESIGN]
    solid = offset_solid(points[plug], phi[plug], wall / 2)

    exit_height = points[plug, 1].max()
    exit_radius = points[triangles[region == Region.WAVEGUIDE], 0].max()
    behind, outlet = _tube(exit_radius) if horn is None else _horn(horn)
    behind, outlet = (np.add(line, (0, exit_height)) for line in (behind, outlet))

    diaphragm = edges[kind == Face.DIAPHRAGM]
    moved = points.copy()
    moved[np.unique(diaphragm), 1] -= chamber
    rings = _rings(points, triangles[region == Region.CHAMBER])
    face = shapely.multipoints(points[np.unique(plug)])
    corners = np.isin(rings, diaphragm) | shapely.dwithin(
        shapely.points(points[rings]), face, GRAIN
    )
    chamber_air = shapely.Polygon(moved[rings[corners]])

    room = shapely.union_all([chamber_air, *shapely.polygons(points[plug])])
    room = _without_slivers(room.union(shapely.Polygon(behind)), GRAIN)
    outlet = shapely.LineString(outlet)
    bodies = shapely.get_parts(_without_slivers(room.difference(solid), -GRAIN))
    air = min(bodies, key=outlet.distance).simplify(GRAIN)
    diaphragm = shapely.multilinestrings(moved[diaphragm])
    if air.distance(diaphragm) > 10 * GRAIN:
        raise ShapeError("The plug is closed.")
    rims = chamber_air.boundary.difference(
        shapely.union_all([diaphragm, *shapely.polygons(points[plug])]).buffer(GRAIN)
    )
    outer = edges[(kind == Face.SIDE) & np.isin(edges, plug).all(axis=1)]
    sides = rims.union(shapely.multilinestrings(points[outer]))
    return Outline(air, diaphragm, sides, outlet, exit_height)


def offset_solid(triangles, values, offset):
    """Where `values` ≥ 0 in `triangles` (n, 3, 2), with the wall moved `offset` into the air."""
    pieces, walls = [], []
    for corners, phi in zip(triangles, values, strict=True):
        piece, crossings = [], []
        for a, b in ((0, 1), (1, 2), (2, 0)):
            piece += [corners[a]] * int(phi[a] >= 0)
            if (phi[a] < 0) != (phi[b] < 0):
                air, solid = (a, b) if phi[a] < 0 else (b, a)
                share = phi[solid] / (phi[solid] - phi[air])
                crossings.append(corners[solid] + share * (corners[air] - corners[solid]))
                piece.append(crossings[-1])
        pieces += [shapely.MultiPoint(piece).convex_hull] if piece else []
        walls += [crossings] if crossings else []
    body = _without_slivers(shapely.union_all([p for p in pieces if p.area]), GRAIN / 10)
    if not offset:
        return body
    swept = shapely.line_merge(shapely.multilinestrings(walls)).buffer(abs(offset), quad_segs=3)
    if offset < 0:
        return body.difference(swept)
    return body.union(swept.intersection(shapely.union_all(shapely.polygons(triangles))))


def _on_plane(wedge, simplices, labels):
    """The sides that these cells or faces have on the plane θ = 0, with their labels."""
    on_plane = abs(wedge.points[simplices, 1]) < 1e-12
    count = simplices.shape[1] - 1
    chosen = on_plane.sum(axis=1) == count
    return simplices[chosen][on_plane[chosen]].reshape(-1, count), labels[chosen]


def _rings(points, triangles):
    """The nodes around a body of triangles, in order."""
    nodes = np.unique(triangles)
    ring = shapely.get_coordinates(shapely.union_all(shapely.polygons(points[triangles])).exterior)
    return nodes[np.linalg.norm(ring[:, None] - points[nodes], axis=2).argmin(axis=1)]


def _without_slivers(shape, width):
    """Cracks are closed if `width` is positive, and threads removed if it is negative."""
    options = {"join_style": "mitre", "mitre_limit": 1e3}
    return shape.buffer(width, **options).buffer(-width, **options)


def _tube(radius):
    corners = radius * np.array([(0, 0), (1, 0), (1, _TUBE), (0, _TUBE)])
    return corners, corners[2:]


def _horn(wall):
    angles, (radius, length) = np.linspace(0, np.pi / 2, 91), wall[-1]
    arc = _CLEARANCE * radius * np.stack([np.cos(angles), np.sin(angles)], 1) + (0, length)
    return np.vstack([(0, 0), wall, arc]), arc
