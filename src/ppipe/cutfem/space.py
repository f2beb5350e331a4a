"""The quadratic space on the whole mesh: all that does not depend on the level set."""

from copy import copy

import numpy as np

from ppipe.arrays import Flags, Indices, Reals
from ppipe.cutfem.clipping import clip_cells, clip_faces
from ppipe.cutfem.elements import element_matrices, tangential
from ppipe.cutfem.moments import moments, simplex_rule
from ppipe.cutfem.monomials import FACE_VERTICES, basis_values
from ppipe.cutfem.topology import Sides, face_keys, joined, paired_sides, quadratic_dofs
from ppipe.linalg.dissection import dissect, subdivided


class Space:
    """V_h², of which the paper's equation 6.3 keeps the part in the air."""

    def __init__(
        self,
        points: Reals,
        tetrahedra: Indices,
        movable: Flags,
        typical: Reals | None = None,
        independent: Indices | None = None,
        coarser: "Space | None" = None,
    ) -> None:
        """`movable` marks the cells that a level set may cut. The others are always inside.

        Factorizations are quicker for level sets that resemble the `typical` one. Each node takes
        the values of its `independent` one, which makes every field the same on both sides of a
        mesh one cell across: in the Bernstein basis, that only ties unknowns together. If each cell
        of a `coarser` space has become eight in a row, its dissection serves again.
        """
        self.tetrahedra, self.movable = tetrahedra, movable
        corners = tetrahedra if independent is None else independent[tetrahedra]
        self.dofs, self.tied = quadratic_dofs(corners), not np.array_equal(corners, tetrahedra)
        self.near, self.far, self.boundary = paired_sides(tetrahedra, len(points))
        self.inner_vertices = self.vertices(self.near)
        self.fixed_faces = ~movable[self.near.cell] & ~movable[self.far.cell]
        self.shore = self.sides_facing(~movable, movable)
        self.leaf: Indices
        self.depth: int
        if coarser and len(tetrahedra) == 8 * len(coarser.tetrahedra):
            centres = coarser.points[coarser.tetrahedra].mean(axis=1)
            self.leaf, self.depth = (
                subdivided(coarser.leaf, centres, 3).repeat(8),
                coarser.depth + 3,
            )
        else:
            likely = ~movable | (True if typical is None else (typical[tetrahedra] < 0).any(axis=1))
            pairs = np.stack([self.near.cell, self.far.cell], axis=1)
            self.leaf, self.depth = dissect(pairs, likely)
        self._place(points)

    def moved(self, points: Reals) -> "Space":
        """The same cells and the same dissection, on other points."""
        space = copy(self)
        space._place(points)
        return space

    def _place(self, points: Reals) -> None:
        self.points = points
        a, b, c = (points[self.tetrahedra[:, n]] - points[self.tetrahedra[:, 0]] for n in (1, 2, 3))
        normals = [np.cross(b, c), np.cross(c, a), np.cross(a, b)]
        determinant = np.einsum("nx,nx->n", a, normals[0])
        self.volume = abs(determinant) / 6
        slopes = np.stack([-sum(normals), *normals], axis=1) / determinant[:, None, None]
        self.metric = slopes @ slopes.mT  # ∇λ_a·∇λ_b
        whole = moments(clip_cells(-np.ones((1, 4)))[0], 1, 4)
        self.uncut_matrices = element_matrices(self.volume[:, None] * whole, self.metric)

    def boundary_sides(self, faces: Indices) -> Sides:
        """The boundary faces given by their vertices (n, 3), in the order given."""
        known = face_keys(self.vertices(self.boundary), len(self.points))
        return self.boundary.only(np.searchsorted(known, face_keys(faces, len(self.points))))

    def sides_facing(self, own: Flags, other: Flags) -> Sides:
        """The faces between two sets of cells, as seen from the first."""
        near, far = self.near, self.far
        return joined(
            near.only(own[near.cell] & other[far.cell]), far.only(own[far.cell] & other[near.cell])
        )

    def vertices(self, sides: Sides) -> Indices:
        return self.tetrahedra[sides.cell[:, None], FACE_VERTICES[sides.opposite]]

    def area_and_normal(self, sides: Sides) -> tuple[Reals, Reals]:
        """Each face's area, and its inward unit normal n as ∇λ_a·n (n, 4)."""
        along = self.metric[sides.cell, sides.opposite]
        steepness = np.sqrt(along[np.arange(len(along)), sides.opposite])
        return 3 * self.volume[sides.cell] * steepness, along / steepness[:, None]

    def face_matrices(self, sides: Sides) -> Reals:
        """Tangential stiffness and mass of whole faces."""
        area, normal = self.area_and_normal(sides)
        whole = moments(clip_faces(-np.ones((4, 4)), np.arange(4))[0], 4, 4)
        metric = tangential(self.metric[sides.cell], normal)
        return element_matrices(area[:, None] * whole[sides.opposite], metric)

    def face_quadrature(self, sides: Sides) -> tuple[Reals, Reals, Reals]:
        """Points (n, q, 3), weights (n, q) and basis values (n, q, 10) on whole faces."""
        points, weights = simplex_rule(3)
        coordinates = points @ np.eye(4)[FACE_VERTICES[sides.opposite]]
        places = coordinates @ self.points[self.tetrahedra[sides.cell]]
        return places, np.outer(self.area_and_normal(sides)[0], weights), basis_values(coordinates)

    def inward_normals(self, sides: Sides) -> Reals:
        """The sides' unit normals into their cells, (n, 3)."""
        along = self.area_and_normal(sides)[1]
        return np.einsum("na,nax->nx", along, self.points[self.tetrahedra[sides.cell]])
