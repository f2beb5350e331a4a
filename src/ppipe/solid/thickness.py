"""The thinnest wall and the narrowest gap of a solid, from its surface alone (mm).

A wall is a place where a ball inside the solid touches the surface on opposite sides, and its
thickness is the distance between the two contacts. A gap is the same in the air. A ball in a corner
or under a chamfer has no opposite contacts, so neither counts. A blade or a crevice that runs out
to nothing counts from `EDGE_MARGIN` inside its edge.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold
from scipy.spatial import KDTree

from ppipe.arrays import Reals
from ppipe.solid.triangles import Triangles

CHAMFER_ANGLE = np.radians(30)  # faces that open wider than this form a corner, not a wall
EDGE_MARGIN = 0.25
_FIRST_RADIUS = 0.35  # of the balls; doubled until a wall is found
_MOST_RADII_ACROSS = 170  # bounds the work on a large part
_SAMPLES_PER_RADIUS = 5
_FAN_STEP = np.radians(10)


@dataclass(frozen=True)
class Narrowest:
    width: float
    position: tuple[float, float, float]


class Sector(NamedTuple):
    """The part of a symmetric solid that is searched: 0 ≤ θ ≤ `angle`, and `margin` beside it."""

    angle: float = 2 * np.pi
    margin: float = 0.0
    radius: float = np.inf  # a flange beyond this does not make the search coarser


_WHOLE = Sector()


def thinnest_wall(solid: Manifold, sector: Sector = _WHOLE, below: float = np.inf) -> Narrowest:
    """The thinnest wall with z < `below`."""
    mesh = Triangles.of(solid)
    return _narrowest(solid, Triangles(mesh.points, mesh.corners[:, ::-1]), sector, below)


def narrowest_gap(solid: Manifold, sector: Sector = _WHOLE) -> Narrowest:
    return _narrowest(solid, Triangles.of(solid), sector, np.inf)


def _narrowest(solid: Manifold, mesh: Triangles, sector: Sector, below: float) -> Narrowest:
    """Search the side that the normals of `mesh` point to. The width is NaN if nothing is found."""
    extents = np.ptp(mesh.points, axis=0)
    size = float(max(min(extents[:2].max(), 2 * sector.radius), extents[2]))
    radius = max(_FIRST_RADIUS, size / _MOST_RADII_ACROSS)
    while radius < size:
        spacing = radius / _SAMPLES_PER_RADIUS
        near = _near_sector(mesh, sector.angle, 2 * radius + sector.margin)
        on_faces, on_edges = _face_samples(near, spacing), _edge_samples(near, spacing)
        points, normals = np.concatenate([on_faces, on_edges], axis=1)
        probes = _sector_distance(points, sector.angle) <= spacing + sector.margin
        probes &= points[:, 2] < below + radius
        distinct = np.diff(points, axis=0, prepend=np.nan).any(axis=1)  # a fan shares its point
        cloud = KDTree(points[distinct], balanced_tree=False, compact_nodes=False)
        starts, ends = _opposite_contacts(cloud, points[probes], normals[probes], radius)
        middles, widths = (starts + ends) / 2, np.linalg.norm(ends - starts, axis=1)
        for chord in np.argsort(widths):
            middle = middles[chord]
            if middle[2] < below and _is_confirmed(solid, middle, ends[chord] - starts[chord]):
                return Narrowest(float(widths[chord]), tuple(middle.tolist()))
        radius *= 2
    return Narrowest(np.nan, (np.nan, np.nan, np.nan))


def _opposite_contacts(
    cloud: KDTree, points: Reals, normals: Reals, radius: float
) -> tuple[Reals, Reals]:
    """Shrink a tangent ball at each point until it is empty; keep those held from opposite."""
    radii = np.full(len(points), radius)
    contacts = np.full_like(points, np.nan)
    active = np.arange(len(points))
    while len(active):
        centres = points[active] + radii[active, None] * normals[active]
        distances, nearest = cloud.query(centres, distance_upper_bound=radius)
        # The slack keeps a ball from shrinking on the facets next to its own point.
        intruded = distances < 0.99 * radii[active]
        active, nearest = active[intruded], nearest[intruded]
        contacts[active] = cloud.data[nearest]
        chords = contacts[active] - points[active]
        radii[active] = np.vecdot(chords, chords) / (2 * np.vecdot(chords, normals[active]))
    chords = contacts - points
    opposite = np.linalg.norm(chords, axis=1) > 2 * radii * np.cos(CHAMFER_ANGLE / 2)
    return points[opposite], contacts[opposite]


def _is_confirmed(solid: Manifold, middle: Reals, chord: Reals) -> bool:
    """Look round from the chord's middle, with rays against the true surface."""

    def is_clear(step: Reals) -> bool:
        return not solid.ray_cast(tuple(middle), tuple(middle + step))

    angles = np.arange(16) * np.pi / 8
    sideways = np.column_stack([np.cos(angles), np.sin(angles)]) @ np.linalg.svd([chord])[2][1:]
    # A small ball can slip out between the samples, so the ball on the chord is checked again.
    radius, tilt = np.linalg.norm(chord) / 2, CHAMFER_ANGLE / 2
    polar, around = np.cos(tilt) * chord / 2, np.sin(tilt) * radius * sideways
    spokes = np.cos(tilt) * np.concatenate([around + polar, around - polar, radius * sideways])
    if not all(map(is_clear, spokes)):
        return False
    # At the edge of a blade or a crevice, it ends on one side and goes on at the other.
    return all(is_clear(step) or not is_clear(-2 * step) for step in EDGE_MARGIN * sideways)


def _sector_distance(points: Reals, sector: float) -> Reals:
    across = (points[:, 0] + 1j * points[:, 1]) * np.exp(-0.5j * sector)
    beyond = np.clip(np.abs(np.angle(across)) - sector / 2, 0, np.pi / 2)
    return np.abs(across) * np.sin(beyond)


def _near_sector(mesh: Triangles, sector: float, reach: float) -> Triangles:
    """At least the triangles that come within `reach` of the sector."""
    if sector > np.pi:
        return mesh
    x, y, _ = mesh.points.T
    before, after = y < -reach, y * np.cos(sector) - x * np.sin(sector) > reach
    behind = x * np.cos(sector / 2) + y * np.sin(sector / 2) < -reach
    first, second, third = (before + 2 * after + 4 * behind).astype(np.uint8)[mesh.corners.T]
    far = (first & second & third) > 0
    return Triangles(mesh.points, mesh.corners[~far])


def _face_samples(mesh: Triangles, spacing: float) -> Reals:
    """(2, k, 3): points scattered evenly over the triangles, and their normals."""
    area = np.cumsum(np.linalg.norm(mesh.vector_areas(), axis=1))
    owner = np.searchsorted(area, np.arange(spacing**2 / 2, area[-1], spacing**2))
    weights = np.random.default_rng(0).dirichlet(np.ones(3), len(owner))
    points = np.einsum("kc,kcx->kx", weights, mesh.points[mesh.corners[owner]])
    return np.stack([points, mesh.normals()[owner]])


def _edge_samples(mesh: Triangles, spacing: float) -> Reals:
    """(2, k, 3): points along ridges, each with a fan of normals between the two faces'.

    A neck between two sharp lips has no faces that oppose each other; only these find it.
    """
    edges = mesh.edges()
    keys = np.sort(edges, axis=1) @ np.array([len(mesh.points), 1])
    order = np.argsort(keys)
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = order[shared], order[shared + 1]
    start, end = mesh.points[edges[one].T]
    left, right = mesh.normals()[[one // 3, other // 3]]
    length = np.linalg.norm(end - start, axis=1)
    along = (end - start) / np.maximum(length, 1e-300)[:, None]
    bend = np.arctan2(np.vecdot(np.cross(left, right), along), np.vecdot(left, right))
    fan = np.where(bend > _FAN_STEP, np.ceil(bend / _FAN_STEP), 0).astype(int)
    stations = np.ceil(length / spacing).astype(int)

    counts = fan * stations
    edge = np.repeat(np.arange(len(one)), counts)
    station, ray = np.divmod(np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge], fan[edge])
    points = start[edge] + ((station + 0.5) / stations[edge])[:, None] * (end - start)[edge]
    turn = ((ray + 0.5) / fan[edge] * bend[edge])[:, None]
    normals = np.cos(turn) * left[edge] + np.sin(turn) * np.cross(along, left)[edge]
    return np.stack([points, normals])
