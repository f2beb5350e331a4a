"""The section `frequencies`."""

from pydantic import Field

from ppipe.config.sections.base import Section

MAX_FREQUENCIES = 5000


class FrequencySettings(Section):
    """The band of the design, sampled geometrically."""

    min_hz: float = Field(default=3750.0, ge=10, le=200_000)
    """Lowest frequency."""
    max_hz: float = Field(default=15000.0, ge=10, le=200_000)
    """Highest frequency."""
    optimization: int = Field(default=35, ge=2, le=MAX_FREQUENCIES)
    """Number of frequencies in the objective. A design that tracks a level or is robust adds as
    many as it needs."""
    evaluation: int = Field(default=69, ge=2, le=MAX_FREQUENCIES)
    """Number of frequencies of each design's bare response."""
