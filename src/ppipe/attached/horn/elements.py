"""Finite elements of order four on the horn's half section."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import skfem
from scipy.sparse import csc_array
from scipy.special import eval_legendre
from skfem.helpers import dot, grad

from ppipe.acoustics.tube_modes import radial_modes
from ppipe.arrays import Reals
from ppipe.attached.horn.region import HornRegion
from ppipe.geometry.plane_mesh import triangulate

_ORDER_OF_QUADRATURE = 10


class Matrices(NamedTuple):
    stiffness: csc_array
    mass: csc_array
    ports: Reals  # (unknowns, shapes): the throat's, then the hemisphere's; orthonormal on each


def assemble(region: HornRegion, modes: int) -> Matrices:
    mesh, element = _mesh(region), skfem.ElementTriP4()
    basis = skfem.Basis(mesh, element, intorder=_ORDER_OF_QUADRATURE)
    stiffness = skfem.BilinearForm(lambda p, q, at: 2 * np.pi * at.x[0] * dot(grad(p), grad(q)))
    mass = skfem.BilinearForm(lambda p, q, at: 2 * np.pi * at.x[0] * p * q)
    throat, sphere = (
        skfem.FacetBasis(mesh, element, facets=name, intorder=2 * _ORDER_OF_QUADRATURE)
        for name in ("throat", "sphere")
    )
    ports = [
        _loads(throat, _throat_shapes(region, throat, modes)),
        _loads(sphere, _sphere_shapes(region, sphere)),
    ]
    return Matrices(
        csc_array(stiffness.assemble(basis)), csc_array(mass.assemble(basis)), np.hstack(ports)
    )


def _mesh(region: HornRegion) -> skfem.MeshTri2:
    points, triangles = triangulate(*region.outline, region.element_size)
    straight = skfem.MeshTri1(points.T.copy(), triangles.T.copy())
    facets = straight.boundary_facets()
    r, z = straight.p[:, straight.facets[:, facets]].mean(axis=1)
    speck = 1e-7 * region.opening
    throat = facets[(abs(z) < speck) & (r < region.opening)]
    sphere = facets[(z > region.baffle + speck) & (r > speck)]

    mesh = skfem.MeshTri2.from_mesh(straight)
    nodes, centre = mesh.dofs.get_facet_dofs(sphere).flatten(), np.array([[0], [region.baffle]])
    places = mesh.doflocs.copy()
    outward = places[:, nodes] - centre
    places[:, nodes] = centre + region.sphere_radius * outward / np.hypot(*outward)
    return replace(mesh, doflocs=places).with_boundaries({"throat": throat, "sphere": sphere})


def _throat_shapes(region: HornRegion, throat: skfem.FacetBasis, modes: int) -> Reals:
    """Velocities over the opening, each with a share in just one of the exit's modes.

    They are those modes themselves, unless the horn is narrower than the exit.
    """
    r = np.array(throat.global_coordinates())[0]
    own, of_exit = (
        radial_modes(r.ravel() / radius, modes) / (np.sqrt(np.pi) * radius)
        for radius in (region.opening, region.exit_radius)
    )
    overlap = (own * (2 * np.pi * r * throat.dx).ravel()) @ of_exit.T
    return np.linalg.solve(overlap, own).reshape(modes, *r.shape)


def _sphere_shapes(region: HornRegion, sphere: skfem.FacetBasis) -> Reals:
    r, z = np.array(sphere.global_coordinates())
    degrees = 2 * np.arange(region.radiating_modes)[:, None, None]
    legendre = eval_legendre(degrees, np.cos(np.arctan2(r, z - region.baffle)))
    return np.asarray(legendre * np.sqrt((2 * degrees + 1) / (2 * np.pi)) / region.sphere_radius)


def _loads(surface: skfem.FacetBasis, shapes: Reals) -> Reals:
    load = skfem.LinearForm(lambda q, at: 2 * np.pi * at.x[0] * at.shape_there * q)
    return np.column_stack([load.assemble(surface, shape_there=shape) for shape in shapes])
