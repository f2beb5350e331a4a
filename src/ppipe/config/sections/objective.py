"""The section `objective`."""

from typing import Literal

from pydantic import Field

from ppipe.config.sections.base import Section


class ObjectiveSettings(Section):
    """What the optimizer minimizes."""

    tracking: Literal["pressure", "level"] = "pressure"
    """Track the complex pressure, as the paper does, or only the level in dB."""
    worst_weight: float = Field(default=0.0, ge=0, le=10)
    """With `tracking: level`, and for the design `system`: w takes the norm of order 2 + 2w of the
    errors in dB, which favours the worst frequency."""
    wavefront_weight: float = Field(default=0.0, ge=0, le=1e6)
    """Weight of the term that flattens the wave at the exit. The term starts at this many times
    the objective."""
    tikhonov: float = Field(default=0.0, ge=0, le=1e12)
    """Weight of the term that keeps the design near its start (ε, in SI units). For tracking, 0.1
    to 1 has an effect."""
