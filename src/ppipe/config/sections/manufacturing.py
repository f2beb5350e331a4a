"""The section `manufacturing`."""

from pydantic import Field

from ppipe.config.sections.base import Section


class ManufacturingSettings(Section):
    """Limits that keep the plug printable, and the parts added to the exported solid."""

    min_wall_mm: float = Field(default=0.0, ge=0, le=20)
    """Thinnest wall. Zero sets no limit."""
    min_gap_mm: float = Field(default=0.0, ge=0, le=20)
    """Narrowest gap. Zero sets no limit."""
    taper_mm: float = Field(default=3.0, ge=0, le=1000)
    """Distance from the exit within which a fin may thin to its edge."""
    ring_mm: float = Field(default=2.0, gt=0, le=100)
    """Thickness of the outer ring."""
    strut_mm: float = Field(default=0.6, gt=0, le=20)
    """Annular layout: thickness of the struts that hold the rings. They are not simulated."""
