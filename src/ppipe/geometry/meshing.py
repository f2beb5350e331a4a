"""From a layout's cells to the wedge: split the plug face, and name the boundary."""

import numpy as np
from skfem import MeshTet

from ppipe.arrays import Flags, Indices, Reals
from ppipe.errors import PpipeError
from ppipe.geometry.driver import axis_distance, in_section
from ppipe.geometry.layouts.base import ROUNDING, Cells, Layout
from ppipe.geometry.wedge import Face, Region, Wedge, signed_volumes


def mesh_wedge(layout: Layout, size: float) -> Wedge:
    """The same layout and size, in metres, always give the same mesh."""
    cells = layout.cells(size)
    tolerance = ROUNDING * layout.driver.profile.length
    baseline = layout.baseline(cells.points)[cells.independent]
    baseline[abs(baseline) < tolerance] = 0.0
    origin, tetrahedra, independent = _split_plug_face(cells, baseline > 0)
    points = cells.points[origin]
    inverted = signed_volumes(points, tetrahedra) < 0
    tetrahedra[inverted] = tetrahedra[inverted][:, [1, 0, 2, 3]]

    topology = MeshTet(np.ascontiguousarray(points.T), np.ascontiguousarray(tetrahedra.T))
    _refuse_folds(topology)
    boundary = topology.boundary_facets()
    faces, owner = topology.facets.T[boundary], cells.region[topology.f2t[0, boundary]]
    kinds = _classify(layout, points, faces, owner, tolerance)
    return Wedge(
        points, tetrahedra, cells.region, faces, kinds, independent, layout, size, baseline[origin]
    )


def _split_plug_face(cells: Cells, solid: Flags) -> tuple[Indices, Indices, Indices]:
    """Give the design region its own copy of the nodes behind the solid plug face.

    A cut cell that shared them with the chamber would carry sound through the solid.
    """
    count = len(cells.points)
    in_design = cells.region == Region.DESIGN
    shared = np.intersect1d(
        cells.tetrahedra[in_design], cells.tetrahedra[cells.region == Region.CHAMBER]
    )
    doubled = shared[solid[shared]]
    copy = np.arange(count)
    copy[doubled] = count + np.arange(len(doubled))
    tetrahedra = np.where(in_design[:, None], copy[cells.tetrahedra], cells.tetrahedra)
    independent = np.concatenate([cells.independent, copy[cells.independent[doubled]]])
    return np.concatenate([np.arange(count), doubled]), tetrahedra, independent


def _refuse_folds(topology: MeshTet) -> None:
    """Shaping the entrance moves nodes. The two cells of a face must stay on its two sides."""
    inner = topology.f2t[1] >= 0
    faces = topology.facets.T[inner]
    tips = topology.t.sum(axis=0)[topology.f2t[:, inner]] - faces.sum(axis=1)
    first, second = (signed_volumes(topology.p.T, np.column_stack([faces, tip])) for tip in tips)
    if (first * second >= 0).any():
        raise PpipeError(
            "The mesh folds where the slit's width changes. "
            "Use a smaller mesh.size_mm, or a more even geometry.slit_profile."
        )


def _classify(
    layout: Layout, points: Reals, faces: Indices, owner: Indices, tolerance: float
) -> Indices:
    driver, angle = layout.driver, layout.wedge_angle
    height = driver.height_over_face(points)

    def lie_at(distance: Reals) -> Flags:
        return abs(distance)[faces].max(axis=1) < tolerance

    far_plane = points[:, 1] * np.cos(angle) - points[:, 0] * np.sin(angle)
    in_chamber, in_waveguide = owner == Region.CHAMBER, owner == Region.WAVEGUIDE
    tests = {
        Face.SYMMETRY: lie_at(points[:, 1]) | lie_at(far_plane),
        Face.DIAPHRAGM: lie_at(driver.profile.distance(in_section(points))) & in_chamber,
        Face.PLUG_FACE: lie_at(height) & in_chamber,
        Face.PLUG_BACK: lie_at(height) & (owner == Region.DESIGN),
        Face.OUTLET: lie_at(points[:, 2] - driver.outlet_position),
        Face.WAVEGUIDE_WALL: lie_at(axis_distance(points) - driver.exit_radius) & in_waveguide,
    }
    return np.select(list(tests.values()), [int(kind) for kind in tests], int(Face.SIDE))
