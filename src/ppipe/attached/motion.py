"""The shapes in which a diaphragm can move, with their mass and stiffness."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ppipe.arrays import Reals
from ppipe.attached.shell.diaphragm import Diaphragm, usual_thickness
from ppipe.attached.shell.materials import MATERIALS, Sheet
from ppipe.attached.shell.shapes import most_modes, needed_modes, residual_shapes
from ppipe.attached.shell.structure import Structure
from ppipe.geometry.profiles.base import Profile


@dataclass(frozen=True, eq=False)
class Motion:
    """Shape 0 moves the coil along the axis by one. The others hold it, and have unit mass.

    Those are the lowest modes in vacuum, and then a few shapes that stand in for all higher ones.
    Masses and stiffnesses are the whole diaphragm's, with the former and the coil if given.
    """

    arcs: Reals  # (n,) along the profile, close enough to interpolate linearly
    displacement: Reals  # (shapes, n, 2) in (r, z)
    mass: Reals  # (shapes, shapes)
    stiffness: Reals  # (shapes, shapes)
    loss_factor: float  # η: the stiffness is multiplied by 1 + iη
    swept: Reals  # (shapes,) volume into the air per unit amplitude
    mode_frequencies: Reals  # in vacuum with the coil held, rising; none if rigid
    foil_mass: float

    def at(self, arcs: Reals) -> Reals:
        """Each shape's displacement at these arcs: (shapes, len(arcs), 2)."""
        place = np.interp(arcs, self.arcs, np.arange(len(self.arcs)))
        before = np.minimum(place.astype(int), len(self.arcs) - 2)
        share = (place - before)[:, None]
        return (1 - share) * self.displacement[:, before] + share * self.displacement[:, before + 1]

    def stiffened(self, factor: float) -> Self:
        """With Young's modulus multiplied, which leaves the shapes as they are."""
        frequencies = self.mode_frequencies * np.sqrt(factor)
        return replace(self, stiffness=self.stiffness * factor, mode_frequencies=frequencies)


def flexible_motion(diaphragm: Diaphragm, top_frequency: float, modes: int | None = None) -> Motion:
    """With as many modes as a band up to that frequency needs, unless their number is given."""
    most = modes or most_modes(diaphragm, top_frequency)
    structure = Structure(diaphragm, most)
    frequencies, vectors = structure.modes(most)
    count = modes or needed_modes(frequencies, top_frequency)
    rest = residual_shapes(structure, vectors[:, :count], top_frequency)
    shapes = np.column_stack([structure.coil_shape(), vectors[:, :count], rest])
    mass = shapes.T @ (structure.mass @ shapes)
    # The shapes do no work on one another, and rounding must not couple those of a stiff foil.
    stiffnesses = np.einsum("ik,ik->k", shapes, structure.stiffness @ shapes)
    if not diaphragm.profile.held:
        stiffnesses[0] = 0
    return Motion(
        *structure.sampled(shapes),
        mass=(mass + mass.T) / 2,
        stiffness=np.diag(stiffnesses),
        loss_factor=diaphragm.foil.material.loss_factor,
        swept=structure.ripples(1)[:, 0] @ shapes,
        mode_frequencies=frequencies[:count],
        foil_mass=structure.foil.weight,
    )


def rigid_motion(profile: Profile) -> Motion:
    """A diaphragm with no modes, whose mass and stiffness are the motor's.

    It cannot move as one body if an edge is held. It then keeps the shape in which a thin foil
    gives way to the coil, which depends neither on the foil's modulus nor on its density.
    """
    if profile.held:
        foil = Sheet(MATERIALS["titanium"], usual_thickness(profile))
        structure = Structure(Diaphragm(profile, foil), is_solid=False)
        shape = structure.coil_shape()[:, None]
        (arcs, displacement), swept = structure.sampled(shape), structure.ripples(1)[:, 0] @ shape
    else:
        arcs, displacement = np.array([0, profile.length]), np.array([[[0.0, 1.0], [0.0, 1.0]]])
        swept = np.array([profile.projected_area])
    nothing = np.zeros((1, 1))
    return Motion(arcs, displacement, nothing, nothing, 0.0, swept, np.empty(0), 0.0)
