"""Body-fitted triangle meshes of the air in an annular plug's meridian section, in (r, z)."""

import numpy as np
import shapely
from skfem import MeshTri

from ppipe.geometry.gmsh_session import gmsh, gmsh_session

_MM = 1e3  # gmsh's tolerances suit millimetres
_OPTIONS = {"Mesh.MeshSizeExtendFromBoundary": 0, "Mesh.LcIntegrationPrecision": 1e-3}
_SHARP = 0.45  # radians that a wall must turn to be a corner
_LEAST_SHARE = 1e-3  # of an edge: a crossing stays this far from its ends


def straight_channels(driver, channels, size, lift=0.0):
    """Mesh the chamber, the waveguide, and straight `channels` (slits, side, end, 2) between them.

    The diaphragm sits `lift` further back than the driver has it.
    """
    with gmsh_session(_OPTIONS):
        occ = gmsh.model.occ
        parts = [_chamber(driver, channels[:, :, 0].reshape(-1, 2), lift), _waveguide(driver)]
        for (inner, inner_end), (outer, outer_end) in channels:
            parts.append(_surface([inner, outer, outer_end, inner_end], {0: driver.profile.radius}))
        occ.fragment([(2, part) for part in parts], [])
        occ.synchronize()
        _grade(_MM * size, _MM * channels.reshape(-1, 2), _MM * driver.plug_length)
        return _generate()


def mesh_outline(outline, size, largest):
    """Cells of `size` in the plug, finer at corners that jut into the air, and `largest` beyond."""
    with gmsh_session(_OPTIONS):
        geo, loops, sharp = gmsh.model.geo, [], []
        air = shapely.orient_polygons(outline.air)
        for ring in (air.exterior, *air.interiors):
            corners = _MM * shapely.get_coordinates(ring)[:-1]
            tags = np.array([geo.addPoint(r, z, 0) for r, z in corners])
            loops.append(geo.addCurveLoop(list(map(geo.addLine, tags, np.roll(tags, -1)))))
            sides = (np.roll(corners, -1, axis=0) - corners) @ (1, 1j)
            sharp += tags[np.angle(sides / np.roll(sides, 1)) < -_SHARP].tolist()
        geo.addPlaneSurface(loops)
        geo.synchronize()
        field = gmsh.model.mesh.field
        distance, sizes = field.add("Distance"), field.add("MathEval")
        field.setNumbers(distance, "PointsList", sharp)
        beyond = f"{_MM * size:f} + 0.3 * Max(0, y - {_MM * outline.exit_height:f})"
        near = f"{_MM * size / 20:f} + 0.7 * F{distance}"
        field.setString(sizes, "F", f"Min({_MM * largest:f}, {beyond}, {near})")
        field.setAsBackgroundMesh(sizes)
        return _generate()


def _generate():
    gmsh.model.mesh.generate(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 2))
    points[tags] = coordinates.reshape(-1, 3)[:, :2] / _MM
    return _compact(points, gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3))


def _grade(size, corners, exit_height):
    """Finer toward the corners, where the field is singular, and coarser along the waveguide."""
    sizes = [f"Min(2, {size:f} + 0.2 * Max(0, y - {exit_height:f}))"]
    sizes += [f"{size / 20:f} + 0.5 * Sqrt((x - {r:f})^2 + (y - {z:f})^2)" for r, z in corners]
    field = gmsh.model.mesh.field
    tag = field.add("MathEval")
    field.setString(tag, "F", f"Min({', '.join(sizes)})")
    field.setAsBackgroundMesh(tag)


def _chamber(driver, slit_edges, lift):
    radius, depth, angle = driver.profile.radius, driver.chamber_depth, driver.profile.half_angle
    to_rim = np.array([np.sin(angle), -np.cos(angle)])
    diaphragm = [(0, -lift), (0, radius - lift) + radius * to_rim]
    face = [(0, radius) + (radius - depth) * to_rim, *slit_edges[::-1], (0, depth)]
    centres = {0: radius - lift} | dict.fromkeys(range(2, len(face) + 1), radius)
    return _surface(diaphragm + face, centres)


def _waveguide(driver):
    near, far = driver.plug_length, driver.plug_length + driver.waveguide_length
    return _surface(
        [(0, near), (driver.exit_radius, near), (driver.exit_radius, far), (0, far)], {}
    )


def _surface(corners, arc_centres):
    """A polygon, whose sides numbered in `arc_centres` are arcs about that height on the axis."""
    occ = gmsh.model.occ
    tags = [occ.addPoint(_MM * r, _MM * z, 0) for r, z in corners]
    sides = [
        occ.addCircleArc(start, occ.addPoint(0, _MM * arc_centres[side], 0), end)
        if side in arc_centres
        else occ.addLine(start, end)
        for side, (start, end) in enumerate(zip(tags, tags[1:] + tags[:1], strict=True))
    ]
    return occ.addPlaneSurface([occ.addCurveLoop(sides)])


def split_along_wall(wedge, phi):
    """The wedge's triangles on the plane θ = 0, split where φ = 0, without their solid parts."""
    on_plane = abs(wedge.points[wedge.tetrahedra, 1]) < 1e-12
    cells = on_plane.sum(axis=1) == 3
    triangles, movable = wedge.tetrahedra[cells][on_plane[cells]].reshape(-1, 3), wedge.region == 2
    phi = np.where(np.isin(np.arange(len(phi)), wedge.tetrahedra[movable]), phi, -wedge.size)
    points, crossings, kept = list(wedge.points[:, [0, 2]]), {}, []

    def crossing(*ends):
        a, b = sorted(ends)
        if (a, b) not in crossings:
            share = np.clip(phi[a] / (phi[a] - phi[b]), _LEAST_SHARE, 1 - _LEAST_SHARE)
            crossings[a, b] = len(points)
            points.append(points[a] + share * (points[b] - points[a]))
        return crossings[a, b]

    for triangle, can_be_solid in zip(triangles, movable[cells], strict=True):
        # Triangles of fixed air are split too, to conform, and keep both parts.
        for air in (True,) if can_be_solid else (True, False):
            polygon = []
            for a, b in zip(triangle, np.roll(triangle, -1), strict=True):
                polygon += [a] * int((phi[a] < 0) == air)
                polygon += [crossing(a, b)] if (phi[a] < 0) != (phi[b] < 0) else []
            kept += _triangulate(polygon, points)
    return _compact(np.array(points), np.array(kept))


def _triangulate(polygon, points):
    if len(polygon) < 4:
        return [polygon] if polygon else []
    a, b, c, d = polygon
    if np.linalg.norm(points[a] - points[c]) > np.linalg.norm(points[b] - points[d]):
        a, b, c, d = b, c, d, a
    return [[a, b, c], [a, c, d]]


def _compact(points, triangles):
    used, local = np.unique(triangles, return_inverse=True)
    return MeshTri(points[used].T.copy(), local.reshape(-1, 3).T.copy())
