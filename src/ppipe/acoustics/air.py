"""Air, and the thickness of its boundary layers. The defaults are the paper's."""

from dataclasses import dataclass, replace

import numpy as np

from ppipe.arrays import Reals

NARROW_LAYERS = 4  # a gap of fewer viscous layers is outside the wall model's range


@dataclass(frozen=True)
class Air:
    speed_of_sound: float = 343.20  # c0, m/s
    density: float = 1.2044  # ρ0, kg/m³
    kinematic_viscosity: float = 1.5061e-5  # ν, m²/s
    prandtl_number: float = 0.7078
    heat_capacity_ratio: float = 1.4  # γ

    def wavenumber(self, frequency: Reals | float) -> Reals:
        return 2 * np.pi * np.asarray(frequency) / self.speed_of_sound

    def viscous_layer(self, frequency: Reals | float) -> Reals:
        """δ_V = √(2ν/ω): the paper's equation 4.2."""
        return np.sqrt(self.kinematic_viscosity / (np.pi * np.asarray(frequency)))

    def thermal_layer(self, frequency: Reals | float) -> Reals:
        """δ_T = √(2λ/(ωρ0·c_p)) = δ_V/√Pr: the paper's equation 4.2."""
        return self.viscous_layer(frequency) / np.sqrt(self.prandtl_number)

    def lossless(self) -> "Air":
        return replace(self, kinematic_viscosity=0.0)
