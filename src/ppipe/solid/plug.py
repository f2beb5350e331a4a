"""The whole plug from one wedge of air.

The plug's surface is the air's own boundary, closed by the outer ring. Nothing is subtracted from
a revolved blank, so no skin or sliver can be left between the mesh's facets and the true shape.
"""

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection, Manifold, OpType, triangulate

from ppipe.arrays import Indices, Reals
from ppipe.geometry.surface import Surface, mirrored, on_plane, plug_surface
from ppipe.geometry.wedge import Wedge
from ppipe.solid.envelope import SEGMENTS, Envelope
from ppipe.solid.triangles import Triangles
from ppipe.units import MM_PER_M

STRUT_SETBACK = 0.05  # mm behind the face: flush would leave slivers, and deeper a crevice
STRUT_LENGTH = 1.5  # mm along the axis; short, because the sound was computed without struts
_TOLERANCE = 2e-3  # mm, by which simplifying may move the surface
_DUST = 1e-6  # mm³


@dataclass(frozen=True)
class Plug:
    """The part to print, in the wedge's frame and in millimetres."""

    pieces: tuple[Manifold, ...]  # connected bodies
    solid: Manifold  # all of them
    envelope: Envelope
    struts: int
    sector: float  # rad: mirrored copies of 0 ≤ θ ≤ sector make up the whole

    def one_sector(self) -> Manifold:
        inward = (float(np.sin(self.sector)), float(-np.cos(self.sector)), 0.0)
        return self.solid.trim_by_plane((0, 1, 0), 0).trim_by_plane(inward, 0)


def build_plug(wedge: Wedge, phi: Reals, ring: float, strut: float) -> Plug:
    """Fins or rings, centre body, an outer ring `ring` wide and struts `strut` thick (all in m)."""
    layout = wedge.layout
    envelope = Envelope.around(layout.driver, ring)
    surface = plug_surface(wedge, phi)
    if layout.revolved:
        profile = _meridian_profile(surface, envelope).simplify(_TOLERANCE)
        solid = profile.revolve(SEGMENTS)
    else:
        whole = mirrored(surface, layout.wedge_angle, round(wedge.copies))
        solid = _closed_by_ring(whole, envelope).solid().simplify(_TOLERANCE)
    if layout.struts:
        solid += _struts(layout.struts, strut * MM_PER_M, envelope)

    bodies = solid.decompose()
    pieces = [body for body in bodies if body.volume() > _DUST]
    if len(pieces) < len(bodies):
        solid = Manifold.batch_boolean(pieces, OpType.Add)
    sector = np.pi / layout.struts if layout.struts else layout.wedge_angle
    return Plug(tuple(pieces), solid, envelope, layout.struts, sector)


def _closed_by_ring(surface: Surface, envelope: Envelope) -> Triangles:
    """Close the mirrored surface, which is open at the face's rim and at the exit's."""
    mesh = Triangles(surface.points * MM_PER_M, surface.triangles)
    rim, exit_ = sorted(_loops(_open_edges(mesh)), key=lambda loop: mesh.points[loop[0], 2])
    angles = np.linspace(0, 2 * np.pi, SEGMENTS, endpoint=False)
    circle = envelope.radius * np.column_stack([np.cos(angles), np.sin(angles)])
    circles = [np.insert(circle, 2, z, axis=1) for z in (envelope.rim_z, envelope.exit_z)]
    points = np.concatenate([mesh.points, *circles])
    front = len(mesh.points) + np.arange(SEGMENTS)
    back = front + SEGMENTS

    def flat_ring(outside: Indices, hole: Indices) -> Indices:
        polygons = [points[outside, :2], points[hole, :2]]
        return np.concatenate([outside, hole])[triangulate(polygons)]

    corners = [
        mesh.corners,
        flat_ring(front, rim)[:, ::-1],
        flat_ring(back, exit_[::-1]),
        np.column_stack([front, np.roll(front, -1), back]),
        np.column_stack([np.roll(front, -1), np.roll(back, -1), back]),
    ]
    return Triangles(points, np.concatenate(corners))


def _meridian_profile(surface: Surface, envelope: Envelope) -> CrossSection:
    """The solid on the plane θ = 0, as (r, z), closed along the axis and round the ring."""
    mesh = Triangles(surface.points * MM_PER_M, surface.triangles)
    edges = _open_edges(mesh)
    edges = edges[on_plane(surface.points, 0.0)[edges].all(axis=1), ::-1]
    outside = [[envelope.radius, envelope.rim_z], [envelope.radius, envelope.exit_z]]
    points = np.concatenate([mesh.points[:, ::2], outside])
    front, back = len(points) - 2, len(points) - 1
    # With r to the right and z up, the edges run anticlockwise about the solid. They break off
    # at the face's rim, at the exit's, and wherever the solid lies along the axis.
    starts, ends = np.setdiff1d(edges[:, 0], edges[:, 1]), np.setdiff1d(edges[:, 1], edges[:, 0])
    exit_, rim = starts[points[starts, 0].argmax()], ends[points[ends, 0].argmax()]
    on_axis = (ends[ends != rim], starts[starts != exit_])
    along_axis = np.column_stack([chain[points[chain, 1].argsort()] for chain in on_axis])
    closing = [*along_axis, [rim, front], [front, back], [back, exit_]]
    return CrossSection([points[loop] for loop in _loops(np.concatenate([edges, closing]))])


def _struts(count: int, thickness: float, envelope: Envelope) -> Manifold:
    """Ribs from the axis into the ring. They follow the face, which every ring reaches."""
    radii = np.linspace(0, (envelope.rim_radius + envelope.radius) / 2, 40)
    front = envelope.face_z(radii) + STRUT_SETBACK
    back = np.minimum(front + max(STRUT_LENGTH, 2 * thickness), (front + envelope.exit_z) / 2)
    outline = np.column_stack([np.r_[radii, radii[::-1]], np.r_[front, back[::-1]]])
    rib = CrossSection(outline).extrude(thickness).translate((0, 0, -thickness / 2))
    ribs = [rib.rotate((90, 0, 360 * number / count)) for number in range(count)]
    return Manifold.batch_boolean(ribs, OpType.Add)


def _open_edges(mesh: Triangles) -> Indices:
    """The directed edges that no triangle runs the other way."""
    edges = mesh.edges()
    weights = np.array([len(mesh.points), 1])
    return edges[~np.isin(edges @ weights, edges[:, ::-1] @ weights, assume_unique=True)]


def _loops(edges: Indices) -> list[Indices]:
    following = dict(edges.tolist())
    loops = []
    while following:
        loop = [next(iter(following))]
        while (vertex := following.pop(loop[-1])) != loop[0]:
            loop.append(vertex)
        loops.append(np.array(loop))
    return loops
