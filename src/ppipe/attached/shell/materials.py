"""What diaphragms, formers and coils are made of. `docs/flexing.md` names the sources."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np


@dataclass(frozen=True)
class Material:
    young: float  # E
    density: float
    poisson: float  # ν
    loss_factor: float = 0.02  # η


MATERIALS = {
    "titanium": Material(110e9, 4500, 0.34),
    "aluminium": Material(70e9, 2700, 0.35),
    "beryllium": Material(287e9, 1850, 0.032),
    "polyimide": Material(2.5e9, 1420, 0.34, loss_factor=0.04),
    "copper": Material(130e9, 8960, 0.34),
}


@dataclass(frozen=True)
class Sheet:
    material: Material
    thickness: float

    @property
    def surface_density(self) -> float:
        return self.material.density * self.thickness

    @property
    def stretching_stiffness(self) -> float:
        return self.material.young * self.thickness / (1 - self.material.poisson**2)

    @property
    def bending_stiffness(self) -> float:
        return self.stretching_stiffness * self.thickness**2 / 12

    @property
    def shear_stiffness(self) -> float:
        """With Reissner's factor of 5/6."""
        return 5 / 6 * self.stretching_stiffness * (1 - self.material.poisson) / 2

    @property
    def clamped_lengths(self) -> tuple[float, float]:
        """By how much a clamp seems to shorten the sheet, in stretching and in bending.

        It keeps the sheet from changing its thickness, which a shell's theory leaves free. The
        factors are those of an elastic strip in plane strain, and hardly depend on the material.
        """
        poisson = self.material.poisson
        length = self.thickness * (poisson / (1 - poisson)) ** 2
        return 0.128 * length, 0.057 * length

    def bending_wavenumber(self, frequency: float) -> float:
        """On a flat sheet. Curvature only lowers it."""
        inertia = (2 * np.pi * frequency) ** 2 * self.surface_density
        return float((inertia / self.bending_stiffness) ** 0.25)

    def stiffened(self, factor: float) -> Self:
        return replace(self, material=replace(self.material, young=self.material.young * factor))
