"""The section `tolerances`."""

from pydantic import Field

from ppipe.config.sections.base import Section


class ToleranceSettings(Section):
    """Errors of manufacture whose effect on the response is reported."""

    wall_mm: float = Field(default=0.05, ge=0, le=5)
    """Walls thicker and thinner by this much; each side moves by half of it."""
    chamber_mm: float = Field(default=0.05, ge=0, le=5)
    """Chamber deeper and shallower by this much."""
