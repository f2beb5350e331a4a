"""The section `air`."""

from pydantic import Field

from ppipe.config.sections.base import Section


class AirSettings(Section):
    """The gas. The defaults are air at 20 °C."""

    speed_of_sound_m_per_s: float = Field(default=343.2, ge=50, le=2000)
    """Speed of sound (c)."""
    density_kg_per_m3: float = Field(default=1.2044, ge=0.01, le=100)
    """Density (ρ0)."""
    kinematic_viscosity_m2_per_s: float = Field(default=1.5061e-5, ge=0, le=1e-2)
    """Kinematic viscosity (ν). Zero removes both boundary layers."""
    prandtl_number: float = Field(default=0.7078, ge=0.01, le=100)
    """Prandtl number, which sets the thermal layer."""
    heat_capacity_ratio: float = Field(default=1.4, ge=1, le=2)
    """Ratio of specific heats (γ)."""
