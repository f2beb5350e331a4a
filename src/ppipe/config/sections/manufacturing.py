"""The section `manufacturing`, and the values that each process stands for."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field

from ppipe.config.sections.base import Section

# docs/part.md gives the sources.
PROCESSES = {
    "resin": {
        "manufacturing": {"min_wall_mm": 0.5, "min_gap_mm": 0.5, "taper_mm": 4.0},
        "tolerances": {"wall_mm": 0.1, "chamber_mm": 0.05},
    },
    "filament": {
        "manufacturing": {"min_wall_mm": 1.2, "min_gap_mm": 2.0, "taper_mm": 10.0},
        "tolerances": {"wall_mm": 0.3, "chamber_mm": 0.3},
    },
    "machined": {
        "manufacturing": {"min_wall_mm": 0.8, "min_gap_mm": 0.5, "taper_mm": 6.0},
        "tolerances": {"wall_mm": 0.05, "chamber_mm": 0.05},
    },
}


class ManufacturingSettings(Section):
    """Limits that keep the plug printable, and the parts added to the exported solid."""

    process: Literal["resin", "filament", "machined"] | None = None
    """How the plug will be made. This fills in those of the next three limits, and of
    `tolerances.wall_mm` and `chamber_mm`, that the study leaves out; docs/part.md lists them.
    `resin` is a tuned printer of your own, not a print service."""
    min_wall_mm: float = Field(default=0.0, ge=0, le=20)
    """Thinnest wall. Zero sets no limit."""
    min_gap_mm: float = Field(default=0.0, ge=0, le=20)
    """Narrowest gap. Zero sets no limit."""
    taper_mm: float = Field(default=3.0, ge=0, le=1000)
    """Distance from the exit within which a fin may thin to its edge. Rings of splines keep the
    full wall up to their ends, and those of a level set start by ending here."""
    undercuts: bool = False
    """Under the goal `smooth`: whether a ring or a fin may have a hollow that a two-part mould
    or a lathe cannot reach. The goal `target` always allows them."""
    ring_mm: float = Field(default=2.0, gt=0, le=100)
    """Thickness of the outer ring."""
    struts: Literal["plain", "quiet"] = "plain"
    """Annular layout: the struts that hold the rings, which are not simulated. Plain ones are
    ribs just behind the face. Quiet ones are shaped and placed to leave the response as it is."""
    strut_mm: float = Field(default=0.6, gt=0, le=20)
    """Annular layout: thickness of the struts, or `min_wall_mm` if that is more."""


def with_process_values(study: Any) -> Any:
    """A study's plain values, with its process's wherever it gives none."""
    made = study.get("manufacturing") if isinstance(study, Mapping) else None
    if not isinstance(made, Mapping):
        return study
    filled = dict(study)
    for section, values in PROCESSES.get(str(made.get("process")).strip().lower(), {}).items():
        if isinstance(given := study.get(section, {}), Mapping):
            filled[section] = {**values, **given}
    return filled
