"""The section `entrance`."""

from pydantic import Field

from ppipe.config.sections.base import Section


class EntranceSettings(Section):
    """An outer search for the slits' entrance, at a fixed compression ratio."""

    search: bool = False
    """Whether to choose the slit's start and profile before the shape is optimized."""
    mesh_size_mm: float = Field(default=1.2, ge=1e-6, le=50)
    """Cell size of the coarse meshes that the search uses."""
    candidates: int = Field(default=30, ge=1, le=1000)
    """Number of entrances to try."""
    evaluations: int = Field(default=12, ge=1, le=1000)
    """Evaluations of the shape optimizer for each candidate."""
    min_width_mm: float = Field(default=0.08, gt=0, le=10)
    """Narrowest entrance that the search may choose."""
