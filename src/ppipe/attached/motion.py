"""The shapes in which a diaphragm can move, with their mass and stiffness."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from ppipe.arrays import Reals

if TYPE_CHECKING:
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


def rigid_motion(profile: "Profile") -> Motion:
    """A diaphragm with no modes, whose mass and stiffness are the motor's."""
    arcs = np.array([0.0, profile.length])
    inner, outer = profile.at(arcs)[:, 0]
    return Motion(
        arcs=arcs,
        displacement=np.array([[[0.0, 1.0], [0.0, 1.0]]]),
        mass=np.zeros((1, 1)),
        stiffness=np.zeros((1, 1)),
        loss_factor=0.0,
        swept=np.array([np.pi * (outer**2 - inner**2)]),
        mode_frequencies=np.empty(0),
        foil_mass=0.0,
    )
