"""A diaphragm as an axisymmetric elastic solid, with no shell theory, in scikit-fem."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse.linalg import eigsh, spsolve
from skfem import Basis, BilinearForm, ElementQuad2, ElementVector, MeshQuad
from skfem.helpers import ddot, dot, sym_grad, trace
from skfem.models.elasticity import lame_parameters

_ELEMENTS = 500  # along the foil, if none is then shorter than it is thick


class Material(NamedTuple):
    thickness: float
    young: float
    density: float
    poisson: float
    loss_factor: float


class Foil(NamedTuple):
    """Shape 0 follows a unit step of the coil. The others are modes of unit mass, coil held."""

    line: np.ndarray  # (points, 2) in (r, z)
    shapes: np.ndarray  # (points, 2, shapes)
    mass: np.ndarray  # (shapes, shapes). That of shape 0 alone is the motor's, and is not read.
    stiffness: np.ndarray  # the same, complex with the losses

    @property
    def first_mode(self):
        return np.sqrt(self.stiffness[1, 1].real) / (2 * np.pi)

    @property
    def swept_area(self):
        """By shape 0."""
        moments = self.line[:, :1] * self.shapes[:, :, 0]
        normals = np.diff(self.line, axis=0)[:, ::-1] * (-1, 1)
        return np.pi * ((moments[:-1] + moments[1:]) * normals).sum()

    def motion_at(self, places):
        """(places, 2, shapes), at the nearest points of the line."""
        along = shapely.line_locate_point(shapely.LineString(self.line), shapely.points(places))
        return np.apply_along_axis(
            lambda values: np.interp(along, _arcs(self.line), values), 0, self.shapes
        )

    def stiffened(self, share):
        return self._replace(stiffness=(1 + share) * self.stiffness)


def rigid_foil(line):
    return Foil(
        line, np.tile([[0.0], [1.0]], (len(line), 1, 1)), np.zeros((1, 1)), np.zeros((1, 1))
    )


@BilinearForm
def _elasticity(u, v, w):
    r, strain, test = w.x[0], sym_grad(u), sym_grad(v)
    hoop, test_hoop = u[0] / r, v[0] / r
    swelling = (trace(strain) + hoop) * (trace(test) + test_hoop)
    return (
        2 * np.pi * r * (w.lame * swelling + 2 * w.shear * (ddot(strain, test) + hoop * test_hoop))
    )


@BilinearForm
def _inertia(u, v, w):
    return 2 * np.pi * w.x[0] * dot(u, v)


def elastic_foil(line, material, coil=-1, held=(), modes=80):
    """The foil around `line`, clamped to the coil at its point `coil` and still at those `held`."""
    middle, across, corners = _stations(line, material.thickness)
    count = len(middle)
    near = np.arange(count - 1)
    mesh = MeshQuad(
        np.vstack([middle - across / 2, middle + across / 2]).T.copy(),
        np.array([near, near + 1, near + 1 + count, near + count]),
    )
    basis = Basis(mesh, ElementVector(ElementQuad2()), intorder=5)
    lame, shear = lame_parameters(material.young, material.poisson)
    stiffness = _elasticity.assemble(basis, lame=lame, shear=shear)
    mass = material.density * _inertia.assemble(basis)

    crossing = np.flatnonzero(np.diff(mesh.facets, axis=0)[0] == count)
    crossing = crossing[np.argsort(mesh.facets[0, crossing])]  # the facet at each station
    fixed = [basis.get_dofs(crossing[corners[[coil, *held]]]).all()]
    if line[0, 0] < material.thickness:
        fixed.append(basis.get_dofs(crossing[:1]).all("u^1"))
    free = np.setdiff1d(np.arange(basis.N), np.concatenate(fixed))
    inner = stiffness[free][:, free].tocsc()

    shapes = np.zeros((basis.N, 1 + modes))
    if held:
        shapes[basis.get_dofs(crossing[corners[[coil]]]).all("u^2"), 0] = 1
        shapes[free, 0] = spsolve(inner, -(stiffness @ shapes[:, 0])[free])
    else:
        shapes[basis.split_indices()[1], 0] = 1
    rates, shapes[free, 1:] = eigsh(inner, modes, mass[free][:, free], 0, v0=np.ones(len(free)))
    springs = np.diag([0, *rates]) * (1 + 1j * material.loss_factor)
    on_middle = shapes[basis.facet_dofs[:, crossing].T]
    return Foil(middle, on_middle, shapes.T @ (mass @ shapes), springs)


def _stations(line, thickness):
    """Points along the line, the mitred thickness at each, and which are the line's own."""
    arcs = _arcs(line)
    pieces = np.ceil(np.diff(arcs) / max(arcs[-1] / _ELEMENTS, thickness)).astype(int)
    corners = np.concatenate([[0], np.cumsum(pieces)])
    along = np.interp(np.arange(corners[-1] + 1), corners, arcs)
    middle = np.stack([np.interp(along, arcs, coordinate) for coordinate in line.T], 1)
    normals = np.diff(middle, axis=0)[:, ::-1] * (-1, 1) / np.diff(along)[:, None]
    before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
    if line[0, 0] < thickness:
        before[0] = after[0] * (-1, 1)  # its mirror image, so that the foil ends on the axis
    mitre = (before + after) / (1 + (before * after).sum(axis=1, keepdims=True))
    return middle, thickness * mitre, corners


def _arcs(line):
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
