"""Turn any nodal values into a level set that describes one connected body of air."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ppipe.arrays import Flags, Indices, Reals
from ppipe.errors import ShapeError
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.wedge import Face, HoldAll, Region, Wedge

_ZERO, _NUDGE = 1e-14, 1e-9  # of the largest |φ|: rounding, and a value safely beyond it
_BLEND = 0.05  # of the cell size: φ rounds off this near to a bound, to stay differentiable


def bounded(wedge: Wedge, phi: Reals, bounds: tuple[Reals, Reals]) -> tuple[Reals, Reals]:
    """φ kept within a lower and an upper bound, and its derivative by the φ given."""
    width, free = _BLEND * wedge.size, ~wedge.held_nodes
    phi, slope = phi.copy(), np.ones_like(phi)
    for sign, bound in zip((1, -1), map(wedge.tied, bounds), strict=True):
        near = np.flatnonzero(free & (sign * (phi - bound) < width))
        blend = np.clip((sign * (phi - bound)[near] / width + 1) / 2, 0, 1)
        phi[near] = bound[near] + sign * width * blend**2
        slope[near] *= blend
    return phi, slope


def usable_level_set(mesh: HoldAll, phi: Reals) -> Reals:
    """Push zeros to the solid side, and fill pockets of air that no sound can reach."""
    design = mesh.design_nodes
    if phi.shape != design.shape or not np.isfinite(phi[design]).all():
        raise ShapeError(
            f"A level set needs a finite value at each of the mesh's {len(design)} nodes. "
            "Use the mesh that this design was made on."
        )
    scale = abs(phi[design]).max(initial=0.0) or 1.0
    phi = np.where(design, np.where(abs(phi) < _ZERO * scale, _NUDGE * scale, phi), -scale)

    # Each fixed region is one body of air, which joins its nodes where φ < 0.
    count, in_design = len(phi), mesh.region == Region.DESIGN
    air = phi < 0
    fixed_cells, fixed_region = mesh.tetrahedra[~in_design], mesh.region[~in_design]
    shore = (air & design)[fixed_cells]
    links = [
        _edges_within(mesh.tetrahedra[in_design], air),
        np.stack([fixed_cells[shore], count + fixed_region[shore.nonzero()[0]]]),
    ]
    if (mesh.region == Region.SLIT).any():
        links.append(count + np.array([[Region.SLIT] * 2, [Region.CHAMBER, Region.WAVEGUIDE]]))
    body = _bodies(count + len(Region), np.hstack(links))
    outside = body[count + Region.WAVEGUIDE]
    if body[count + Region.CHAMBER] != outside:
        raise ShapeError(
            "The plug is closed: no air joins the chamber to the exit. "
            "Air is where φ < 0; open a channel from a slit's entrance to the exit."
        )
    return np.where(air & design & (body[:count] != outside), -phi, phi)


def makeable_level_set(mesh: HoldAll, phi: Reals) -> Reals:
    """A usable level set that also lacks solid which nothing holds."""
    phi = usable_level_set(mesh, phi)
    return np.where(_floating_solid(mesh, phi), -phi, phi)


def baseline_level_set(wedge: Wedge, limits: Limits) -> Reals:
    return makeable_level_set(wedge, bounded(wedge, wedge.baseline, wedge.bounds(limits))[0])


def starting_level_set(wedge: Wedge, taper: float) -> Reals:
    """The baseline, as the layout changes it for an optimizer. The entrances stay."""
    layout, free = wedge.layout, wedge.design_nodes & ~wedge.held_nodes
    change = layout.start(wedge.points, taper) - layout.baseline(wedge.points)
    return wedge.baseline + free * wedge.tied(change)


def _floating_solid(mesh: HoldAll, phi: Reals) -> Flags:
    """The nodes of solid that touches neither the plug face nor a side wall."""
    solid = mesh.design_nodes & (phi > 0)
    body = _bodies(len(phi), _edges_within(mesh.tetrahedra[mesh.region == Region.DESIGN], solid))
    anchors = mesh.faces[np.isin(mesh.face_kind, (Face.PLUG_BACK, Face.SIDE))]
    return solid & ~np.isin(body, body[anchors[solid[anchors]]])


def _edges_within(cells: Indices, chosen: Flags) -> Indices:
    """(2, n): enough edges to join the chosen nodes of each cell."""
    inside = chosen[cells]
    hub = cells[np.arange(len(cells)), inside.argmax(axis=1)]
    return np.stack([hub[inside.nonzero()[0]], cells[inside]])


def _bodies(count: int, links: Indices) -> Indices:
    graph = sparse.coo_array((np.ones(links.shape[1]), tuple(links)), shape=(count, count))
    return connected_components(graph, directed=False)[1]
