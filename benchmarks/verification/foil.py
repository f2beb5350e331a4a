"""A diaphragm as an axisymmetric elastic solid, with no shell theory, in scikit-fem."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse.linalg import eigsh, spsolve
from skfem import Basis, BilinearForm, ElementQuad2, ElementVector, MeshQuad
from skfem.helpers import ddot, dot, sym_grad, trace
from skfem.models.elasticity import lame_parameters

_ELEMENTS = 500  # along the foil, if none is then shorter than it is thick
_KINK = 0.1  # radians: the chords of a curve turn by less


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


def elastic_foil(line, material, coil=-1, held=(), modes=80, layers=4):
    """The foil around `line`, clamped to the coil at its point `coil` and still at those `held`.

    Every clamp holds a square cut, so the foil has one piece on each side of the coil. A clamp
    along a fold's mitre would cut both sides askew, and stiffen them as if they were shorter.
    An even number of `layers` lie across the foil. With more, elements at kinks are shorter too.
    """
    coil, thickness = coil % len(line), material.thickness
    step = max(_arcs(line)[-1] / _ELEMENTS, thickness)
    pieces = [piece for piece in (line[: coil + 1], line[coil:]) if len(piece) > 1]
    stations = [_stations(piece, thickness, step, layers) for piece in pieces]
    middle, across = map(np.vstack, zip(*stations, strict=True))
    depths = np.sin(np.linspace(-1, 1, layers + 1) * np.pi / 2) / 2  # closer at the surfaces
    nodes = np.arange(len(middle) * len(depths)).reshape(len(middle), -1)
    cells = np.array([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]])
    apart = np.diff(middle, axis=0).any(axis=1)
    mesh = MeshQuad(
        (middle[:, None] + depths[:, None] * across[:, None]).reshape(-1, 2).T.copy(),
        cells[:, apart].reshape(4, -1).copy(),
    )
    basis = Basis(mesh, ElementVector(ElementQuad2()), intorder=5)
    lame, shear = lame_parameters(material.young, material.poisson)
    stiffness = _elasticity.assemble(basis, lame=lame, shear=shear)
    mass = material.density * _inertia.assemble(basis)

    def cuts_at(point):
        there = nodes[np.linalg.norm(middle - line[point], axis=1) < 1e-6 * thickness]
        return basis.get_dofs(np.flatnonzero(np.isin(mesh.facets, there).all(axis=0)))

    fixed = [cuts_at(point).all() for point in (coil, *held)]
    if line[0, 0] < thickness:
        fixed.append(cuts_at(0).all("u^1"))
    free = np.setdiff1d(np.arange(basis.N), np.concatenate(fixed))
    inner = stiffness[free][:, free].tocsc()

    shapes = np.zeros((basis.N, 1 + modes))
    if held:
        shapes[cuts_at(coil).all("u^2"), 0] = 1
        shapes[free, 0] = spsolve(inner, -(stiffness @ shapes[:, 0])[free])
    else:
        shapes[basis.split_indices()[1], 0] = 1
    rates, shapes[free, 1:] = eigsh(inner, modes, mass[free][:, free], 0, v0=np.ones(len(free)))
    springs = np.diag([0, *rates]) * (1 + 1j * material.loss_factor)
    once = np.append(apart, True)
    on_middle = shapes[basis.nodal_dofs[:, nodes[once, layers // 2]].T]
    return Foil(middle[once], on_middle, shapes.T @ (mass @ shapes), springs)


def _stations(line, thickness, step, halvings):
    """Points along the line, and the mitred thickness at each as a vector.

    The stress is singular at a clamp or a kink, so the elements beside those are halved repeatedly.
    """
    arcs = _arcs(line)
    own = np.concatenate([[0], np.cumsum(np.ceil(np.diff(arcs) / step))])
    even = np.arange(own[-1] + 1)
    along = np.interp(even, own, arcs)
    middle = np.stack([np.interp(along, arcs, coordinate) for coordinate in line.T], 1)
    normals = np.diff(middle, axis=0)[:, ::-1] * (-1, 1) / np.diff(along)[:, None]
    before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
    if line[0, 0] < thickness:
        before[0] = after[0] * (-1, 1)  # its mirror image, so that the foil ends on the axis
    cosines = (before * after).sum(axis=1)
    mitre = thickness * (before + after) / (1 + cosines[:, None])

    graded = [0, *even[cosines < np.cos(_KINK)], even[-1]]
    beside = np.outer([-1, 1], 0.5 ** np.arange(1, halvings))
    places = np.union1d(even, np.add.outer(graded, beside).clip(0, even[-1]))
    return [np.stack([np.interp(places, even, x) for x in each.T], 1) for each in (middle, mitre)]


def _arcs(line):
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
