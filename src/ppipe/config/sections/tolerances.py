"""The section `tolerances`."""

from pydantic import Field

from ppipe.config.sections.base import Section


class ToleranceSettings(Section):
    """Errors of manufacture that every design is judged with, and a robust one optimized for."""

    wall_mm: float = Field(default=0.05, ge=0, le=5)
    """Walls thicker and thinner by this much; each side moves by half of it."""
    chamber_mm: float = Field(default=0.05, ge=0, le=5)
    """Chamber deeper and shallower by this much."""
    stiffness_percent: float = Field(default=5.0, ge=0, le=90)
    """A flexible diaphragm's Young's modulus higher and lower by this much."""
