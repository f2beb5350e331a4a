"""Halve every edge of a mesh. The linear level set, and so the wall, stays exactly what it was."""

import numpy as np

from ppipe.arrays import Flags, Indices, Reals
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import ROUNDING, Layout
from ppipe.geometry.revolve import revolve_section
from ppipe.geometry.wedge import Face, HoldAll, Wedge

# A cell's nodes are its vertices 0 to 3, then the middles of these edges.
_EDGES = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)])
_CORNERS = [(0, 4, 6, 7), (1, 4, 5, 8), (2, 5, 6, 9), (3, 7, 8, 9)]
# The octahedron between the corners has three diagonals, each with a ring of nodes around it.
_DIAGONALS = np.array([(4, 9), (5, 7), (6, 8)])
_RINGS = [(5, 6, 7, 8), (4, 6, 9, 8), (4, 5, 9, 7)]
_CHILDREN = np.array(
    [
        _CORNERS + [(*diagonal, ring[i - 1], ring[i]) for i in range(4)]
        for diagonal, ring in zip(_DIAGONALS.tolist(), _RINGS, strict=True)
    ]
)
_CORNER_WEIGHT = 4.0  # splits an edge at a fifth of its length, the usual grading at a singularity
_FACE_CHILDREN = np.array([(0, 3, 5), (1, 3, 4), (2, 4, 5), (3, 4, 5)])


def refined_cell_count(layout: Layout, cells: int) -> int:
    """How many cells `refined` makes of so many. A body of revolution stays one cell across."""
    return cells * (len(_FACE_CHILDREN) if layout.revolved else _CHILDREN.shape[1])


def refined(wedge: Wedge, phi: Reals) -> tuple[HoldAll, Reals]:
    """The finer mesh, and the level set on it."""
    return (_split_section if wedge.layout.revolved else _split_cells)(wedge, phi)


def _split_cells(mesh: HoldAll, phi: Reals) -> tuple[HoldAll, Reals]:
    """Each cell becomes eight in a row."""
    count = len(mesh.points)

    def edge_keys(cells: Indices, edges: Indices) -> Indices:
        ends = cells[:, edges].astype(np.int64)
        return ends.min(axis=2) * count + ends.max(axis=2)

    keys = np.unique(edge_keys(mesh.tetrahedra, _EDGES))
    ends = np.stack(np.divmod(keys, count))

    def with_middles(cells: Indices, edges: Indices) -> Indices:
        return np.hstack([cells, count + np.searchsorted(keys, edge_keys(cells, edges))])

    points = np.vstack([mesh.points, mesh.points[ends].mean(axis=0)])
    nodes = with_middles(mesh.tetrahedra, _EDGES)
    diagonals = np.diff(points[nodes[:, _DIAGONALS]], axis=2)[:, :, 0]
    shortest = np.linalg.norm(diagonals, axis=2).argmin(axis=1)
    cells = nodes[np.arange(len(nodes))[:, None, None], _CHILDREN[shortest]].reshape(-1, 4)
    faces = with_middles(mesh.faces, _EDGES[:3])[:, _FACE_CHILDREN].reshape(-1, 3)
    region, kinds = (
        mesh.region.repeat(_CHILDREN.shape[1]),
        mesh.face_kind.repeat(len(_FACE_CHILDREN)),
    )
    finer = HoldAll(points, cells, region, faces, kinds, np.arange(len(points)))
    return finer, np.concatenate([phi, phi[ends].mean(axis=0)])


def _split_section(wedge: Wedge, phi: Reals) -> tuple[HoldAll, Reals]:
    """Each triangle of a body of revolution's section becomes four, which are revolved again."""
    first = np.flatnonzero(wedge.independent == np.arange(len(wedge.points)))
    number = np.searchsorted(first, wedge.independent)
    triangles, region = _in_section(number[wedge.tetrahedra], wedge.region, 3)
    walls = wedge.face_kind != Face.SYMMETRY
    edges, kind = _in_section(number[wedge.faces[walls]], wedge.face_kind[walls], 2)

    count = len(first)
    keys = triangles[:, _EDGES[:3]] @ [count, 1]
    known = np.unique(keys)
    nodes = np.hstack([triangles, count + np.searchsorted(known, keys)])
    values = np.column_stack([wedge.points[first][:, [0, 2]], phi[first]])
    weight = np.where(_is_singular(wedge)[first], _CORNER_WEIGHT, 1.0)
    ends = np.stack(np.divmod(known, count))
    shares = weight[ends] / weight[ends].sum(axis=0)
    values = np.vstack([values, (shares[..., None] * values[ends]).sum(axis=0)])
    quarters, angle = nodes[:, _FACE_CHILDREN].reshape(-1, 3), wedge.layout.wedge_angle
    points, cells, region, independent = revolve_section(
        values[:, :2], quarters, region.repeat(4), angle
    )

    turned = np.arange(len(values))
    turned[independent[len(values) :]] = np.arange(len(values), len(independent))
    # A middle's number is above its ends', so this is the diagonal that `revolve_section` draws.
    end, middle = edges.ravel(), (count + np.searchsorted(known, edges @ [count, 1])).repeat(2)
    halves = np.vstack(
        [np.c_[end, middle, turned[end]], np.c_[middle, turned[end], turned[middle]]]
    )
    has_area = halves[:, 0] != halves[:, 2]
    faces = np.vstack([halves[has_area], quarters, turned[quarters]])
    kinds = np.full(len(faces), int(Face.SYMMETRY))
    kinds[: has_area.sum()] = np.tile(kind.repeat(2), 2)[has_area]
    return HoldAll(points, cells, region, faces, kinds, independent), values[independent, 2]


def _is_singular(wedge: Wedge) -> Flags:
    """The nodes at which edges are split unevenly. Others on a wall would cancel their grading."""
    layout = wedge.layout
    assert isinstance(layout, Annular)
    apart = np.linalg.norm(in_section(wedge.points)[:, None] - layout.singular_points, axis=2)
    return wedge.design_nodes & (apart.min(axis=1) < ROUNDING * layout.driver.profile.length)


def _in_section(simplices: Indices, labels: Indices, corners: int) -> tuple[Indices, Indices]:
    """Simplices that have one node twice, each once with its nodes rising, and their labels."""
    rising = np.sort(simplices, axis=1)
    distinct = rising[np.diff(rising, axis=1, prepend=-1) > 0].reshape(-1, corners)
    unique, chosen = np.unique(distinct, axis=0, return_index=True)
    return unique, labels[chosen]
