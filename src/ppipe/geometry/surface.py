"""The boundary of the air as a triangle mesh, and its mirror images about the axis."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from ppipe.arrays import Flags, Indices, Reals
from ppipe.geometry.wedge import Face, Region, Wedge, signed_volumes

# The wall passes no nearer to a node than this (m). φ can be 1e-12 along whole edges, and the
# vertices that it would give there cannot be told apart in single precision.
NODE_CLEARANCE = 1e-6
_ON_PLANE = 1e-11  # m: rounding of the nodes' places
_OUTWARD_FACES = np.array([[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]])
# By the number of corners in air, which come first: the edges that each wall triangle spans.
_WALL_TRIANGLES = {
    1: [[(0, 1), (0, 2), (0, 3)]],
    2: [[(0, 2), (0, 3), (1, 3)], [(0, 2), (1, 3), (1, 2)]],
    3: [[(0, 3), (1, 3), (2, 3)]],
}
# A face whose first corner alone is on its side of the wall. (i, i) is corner i itself.
_SPLIT_FACE = [[(0, 0), (0, 1), (0, 2)], [(0, 1), (1, 1), (2, 2)], [(0, 1), (2, 2), (0, 2)]]


class Wall(IntEnum):
    """The kinds of triangle that the level set adds to the mesh's own `Face` kinds."""

    CUT = 100  # φ = 0
    EXPOSED = 101  # solid of the design region against the slit or the exit tube


@dataclass(frozen=True)
class Surface:
    """An oriented triangle mesh."""

    points: Reals  # (n, 3), m
    triangles: Indices  # (m, 3)
    kind: Indices  # (m,), a Face or a Wall
    region: Indices  # (m,), the Region of the air that each triangle bounds

    def select(self, keep: Flags) -> "Surface":
        """The flagged triangles, with only the points that they use."""
        used, triangles = np.unique(self.triangles[keep], return_inverse=True)
        return Surface(
            self.points[used], triangles.reshape(-1, 3), self.kind[keep], self.region[keep]
        )


def air_surface(wedge: Wedge, phi: Reals) -> Surface:
    """The closed boundary of the wedge's air, with normals that point out of the air."""
    points, node = np.unique(wedge.points, axis=0, return_inverse=True)  # rejoins split nodes
    cells = node[wedge.tetrahedra]
    design = wedge.region == Region.DESIGN
    level = np.full(len(points), np.nan)
    level[cells[design]] = phi[wedge.tetrahedra[design]]
    solid = level >= 0

    faces, kind, region = _bounding_faces(wedge, node)
    pieces, parent, in_solid = _split(faces, solid)
    kind, region = kind[parent], region[parent]
    keep = np.where(kind == Wall.EXPOSED, in_solid, ~in_solid | (region != Region.DESIGN))
    kind = np.where((kind == Wall.EXPOSED) & (region == Region.CHAMBER), Face.PLUG_FACE, kind)
    wall = _cut_wall(points, cells[design], solid)

    ends = np.sort(np.concatenate([pieces[keep], wall]), axis=2)
    keys, triangles = np.unique(ends @ np.array([len(points), 1]), return_inverse=True)
    return Surface(
        _crossings(points, level, *np.divmod(keys, len(points))),
        triangles.reshape(-1, 3),
        np.concatenate([kind[keep], np.full(len(wall), Wall.CUT)]),
        np.concatenate([region[keep], np.full(len(wall), Region.DESIGN)]),
    )


def plug_surface(wedge: Wedge, phi: Reals) -> Surface:
    """What the plug shows to the wedge's air, with normals that point out of the solid."""
    air = air_surface(wedge, phi)
    elsewhere = np.isin(air.kind, [Face.DIAPHRAGM, Face.OUTLET, Face.SYMMETRY, Face.WAVEGUIDE_WALL])
    chamber_rim = (air.kind == Face.SIDE) & (air.region == Region.CHAMBER)
    plug = air.select(~elsewhere & ~chamber_rim)
    return replace(plug, triangles=plug.triangles[:, ::-1])


def mirrored(surface: Surface, wedge_angle: float, copies: int) -> Surface:
    """`copies` wedges side by side from θ = 0, every other one reflected, joined at the seams."""
    seams = np.array([on_plane(surface.points, angle) for angle in (0.0, wedge_angle)])
    points, triangles = mirrored_mesh(surface.points, surface.triangles, seams, wedge_angle, copies)
    kind, region = np.tile(surface.kind, copies), np.tile(surface.region, copies)
    return Surface(points, triangles, kind, region)


def mirrored_mesh(
    points: Reals, triangles: Indices, seams: Flags, wedge_angle: float, copies: int
) -> tuple[Reals, Indices]:
    """The same of plain arrays. `seams` (2, points) flags those on the wedge's two sides."""
    index = np.arange(copies * len(points)).reshape(copies, -1)
    for copy in range(1, copies):
        index[copy, seams[copy % 2]] = index[copy - 1, seams[copy % 2]]
    if np.isclose(copies * wedge_angle, 2 * np.pi):
        index[-1, seams[0]] = index[0, seams[0]]

    across = points[:, 0] + 1j * points[:, 1]
    all_points, all_triangles = [], []
    for copy in range(copies):
        reflected = copy % 2
        turn = np.exp(1j * wedge_angle * (copy + reflected))
        placed = turn * (across.conj() if reflected else across)
        all_points.append(np.column_stack([placed.real, placed.imag, points[:, 2]]))
        all_triangles.append(index[copy][triangles[:, :: -1 if reflected else 1]])
    corners = np.concatenate(all_triangles)
    used = np.bincount(corners.ravel(), minlength=index.size) > 0
    return np.concatenate(all_points)[used], (np.cumsum(used) - 1)[corners]


def on_plane(points: Reals, angle: float) -> Flags:
    """Which points lie on the half-plane θ = angle, the axis included."""
    turned = (points[:, 0] + 1j * points[:, 1]) * np.exp(-1j * angle)
    return (np.abs(turned.imag) < _ON_PLANE) & (turned.real > -_ON_PLANE)


def _bounding_faces(wedge: Wedge, node: Indices) -> tuple[Indices, Indices, Indices]:
    """Outward faces that can bound air, their kinds, and the regions that own them.

    These are the mesh's boundary, and the faces of fixed air against the design region.
    """
    faces = node[wedge.tetrahedra][:, _OUTWARD_FACES].reshape(-1, 3)
    region = np.repeat(wedge.region, 4)
    corners = np.sort(np.concatenate([faces, node[wedge.faces]]), axis=1)
    keys = np.ravel_multi_index(tuple(corners.T), (len(node),) * 3)
    _, number = np.unique(keys, return_inverse=True)
    kind = np.zeros(number.max() + 1, dtype=int)
    kind[number[len(faces) :]] = wedge.face_kind
    number = number[: len(faces)]
    outer = np.bincount(number)[number] == 1
    exposed = (region != Region.DESIGN) & np.isin(number, number[region == Region.DESIGN])
    keep = outer | exposed
    return faces[keep], np.where(exposed, Wall.EXPOSED, kind[number])[keep], region[keep]


def _split(faces: Indices, solid: Flags) -> tuple[Indices, Indices, Flags]:
    """Faces split at the wall: pieces as (k, 3, 2) edge ends, their parents, and their sides.

    Faces of fixed air are split too, so that they meet their neighbours vertex to vertex.
    """
    side = solid[faces]
    in_solid = side.sum(axis=1)
    whole, cut = np.flatnonzero(in_solid % 3 == 0), np.flatnonzero(in_solid % 3)
    lone_side = in_solid[cut] == 1
    lone = np.argmax(side[cut] == lone_side[:, None], axis=1)
    turned = np.take_along_axis(faces[cut], (lone[:, None] + np.arange(3)) % 3, axis=1)
    pieces = [np.stack([faces[whole]] * 2, axis=2), *(turned[:, ends] for ends in _SPLIT_FACE)]
    return (
        np.concatenate(pieces),
        np.concatenate([whole, cut, cut, cut]),
        np.concatenate([side[whole, 0], lone_side, ~lone_side, ~lone_side]),
    )


def _cut_wall(points: Reals, cells: Indices, solid: Flags) -> Indices:
    """The triangles of φ = 0 as (k, 3, 2) edge ends, facing the solid."""
    cells = np.take_along_axis(cells, np.argsort(solid[cells], axis=1), axis=1)
    in_air = 4 - solid[cells].sum(axis=1)
    wall = []
    for count, triangles in _WALL_TRIANGLES.items():
        cut = cells[in_air == count]
        inverted = (signed_volumes(points, cut) < 0)[:, None, None]
        wall += [np.where(inverted, cut[:, ends[::-1]], cut[:, ends]) for ends in triangles]
    return np.concatenate(wall)


def _crossings(points: Reals, level: Reals, start: Indices, end: Indices) -> Reals:
    """Where φ vanishes on each edge; its middle if φ is unknown at one end, or it is one node."""
    span = points[end] - points[start]
    with np.errstate(divide="ignore", invalid="ignore"):
        share = level[start] / (level[start] - level[end])
        margin = np.minimum(NODE_CLEARANCE / np.linalg.norm(span, axis=1), 0.25)
    share = np.clip(np.where(np.isfinite(share), share, 0.5), margin, 1 - margin)
    return points[start] + share[:, None] * span
