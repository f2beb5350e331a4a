"""The gas."""

from ppipe.acoustics.air import Air
from ppipe.config.settings import Settings


def air_of(settings: Settings) -> Air:
    return Air(
        speed_of_sound=settings.air.speed_of_sound_m_per_s,
        density=settings.air.density_kg_per_m3,
        kinematic_viscosity=settings.air.kinematic_viscosity_m2_per_s,
        prandtl_number=settings.air.prandtl_number,
        heat_capacity_ratio=settings.air.heat_capacity_ratio,
    )
