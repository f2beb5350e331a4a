"""Curved finite elements for a shell of revolution that stretches, bends and shears.

The unknowns of a node are the displacements (u_r, u_z) and the rotation β of the cross-section.
None refers to the meridian's direction, so kinks and branches need no conditions of their own.
With s along the meridian, t its tangent and n its normal, the strains of Reissner's theory are

    ε_s = t·u′    ε_θ = u_r / r    κ_s = β′    κ_θ = t_r β / r    γ = n·u′ − β

They are integrated with as many Gauss points as the degree. The slope u′ can then take any value
at every one of them, so that a thin shell bends without stretching or shearing: it does not lock.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse
from scipy.linalg import block_diag

from ppipe.arrays import Indices, Reals
from ppipe.attached.shell.materials import Sheet

DEGREE = 4
RADIAL, AXIAL, ROTATION = range(3)
PER_NODE = 3
# Gauss–Lobatto points, on an element that runs from -1 to 1.
NODE_PLACES = np.array([-1, *legendre.Legendre.basis(DEGREE).deriv().roots(), 1])

_MOST_LOST = 0.5  # of a Gauss point's length, where elements are shorter than the sheet is thick
_COEFFICIENTS = np.linalg.inv(legendre.legvander(NODE_PLACES, DEGREE))


def basis_at(places: Reals, derivative: int = 0) -> Reals:
    """(places, nodes of an element)."""
    return legendre.legval(places, legendre.legder(_COEFFICIENTS, derivative)).T


class Quadrature:
    """Gauss points. Arrays are (element, point, ...)."""

    def __init__(self, element_points: Reals, count: int) -> None:
        places, weights = legendre.leggauss(count)
        self.values, slopes = basis_at(places), basis_at(places, 1)
        heading = slopes @ element_points
        stretch = np.linalg.norm(heading, axis=-1, keepdims=True)
        self.tangent, self.slopes = heading / stretch, slopes / stretch
        self.normal = self.tangent[..., ::-1] * [-1, 1]
        self.radius = (self.values @ element_points)[..., 0]
        self.area = 2 * np.pi * self.radius * stretch[..., 0] * weights


@dataclass(frozen=True, eq=False)
class Strip:
    """A chain of elements of one sheet, in a shell that has the nodes `points`."""

    sheet: Sheet
    points: Reals  # (all nodes, 2) in (r, z)
    nodes: Indices  # (element, DEGREE + 1)

    def stiffness(self, clamps: Sequence[int] = ()) -> sparse.csc_array:
        """With the sheet held through its whole thickness at the nodes `clamps`."""
        at, sheet = Quadrature(self.points[self.nodes], DEGREE), self.sheet
        over_radius = at.values / at.radius[..., None]
        strains = np.zeros((5, *at.slopes.shape, PER_NODE))
        stretch, hoop_stretch, bend, hoop_bend, shear = strains
        stretch[..., :ROTATION] = at.slopes[..., None] * at.tangent[..., None, :]
        hoop_stretch[..., RADIAL] = over_radius
        bend[..., ROTATION] = at.slopes
        hoop_bend[..., ROTATION] = over_radius * at.tangent[..., :1]
        shear[..., :ROTATION] = at.slopes[..., None] * at.normal[..., None, :]
        shear[..., ROTATION] = -at.values
        for end in (0, -1):  # the Gauss point next to a clamp yields as a shorter piece would
            held = np.isin(self.nodes[:, end], clamps)
            own = at.area[held, end] / (2 * np.pi * at.radius[held, end])
            for strain, lost in zip((stretch, bend), sheet.clamped_lengths, strict=True):
                strain[held, end] /= np.sqrt(1 - np.minimum(lost / own, _MOST_LOST))[:, None, None]
        plane = np.array([[1, sheet.material.poisson], [sheet.material.poisson, 1]])
        law = block_diag(
            sheet.stretching_stiffness * plane,
            sheet.bending_stiffness * plane,
            sheet.shear_stiffness,
        )
        stresses = np.tensordot(law, strains, 1) * at.area[..., None, None]
        return self._assembled(np.einsum("seqia,seqjb->eiajb", strains, stresses, optimize=True))

    def mass(self) -> sparse.csc_array:
        at = self._exact
        inertia = self.sheet.surface_density * np.diag([1, 1, self.sheet.thickness**2 / 12])
        products = np.einsum("eq,qi,qj->eij", at.area, at.values, at.values)
        return self._assembled(np.einsum("eij,ab->eiajb", products, inertia))

    def push(self, pressures: Reals) -> Reals:
        """Forces (unknowns, k) of pressures (nodes of the shell, k) that act along the normal."""
        at = self._exact
        weighted = at.area[..., None] * (at.values @ pressures[self.nodes])
        forces = np.zeros((len(self.points), PER_NODE, pressures.shape[1]))
        local = np.einsum("eqk,qi,eqa->eiak", weighted, at.values, at.normal, optimize=True)
        np.add.at(forces[:, :ROTATION], self.nodes, local)
        return forces.reshape(-1, pressures.shape[1])

    @property
    def weight(self) -> float:
        """In kg."""
        return float(self.sheet.surface_density * self._exact.area.sum())

    @cached_property
    def _exact(self) -> Quadrature:
        return Quadrature(self.points[self.nodes], DEGREE + 1)

    def _assembled(self, blocks: Reals) -> sparse.csc_array:
        unknowns = (PER_NODE * self.nodes[..., None] + np.arange(PER_NODE)).reshape(len(blocks), -1)
        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
        size = PER_NODE * len(self.points)
        return sparse.csc_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (size, size))
