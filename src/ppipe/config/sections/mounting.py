"""The section `mounting`."""

from typing import Literal

from pydantic import Field

from ppipe.config.sections.base import Section


class MountingSettings(Section):
    """The outside of the exported part: a seat and an exit flange. Neither changes the sound."""

    seat_diameter_mm: float | None = Field(default=None, ge=1, le=2000)
    """Outer diameter at the diaphragm's end. Left out, it follows from `manufacturing.ring_mm`."""
    seat_step_mm: float = Field(default=0.0, ge=0, le=500)
    """Width of a shoulder for the plug to rest on: the radius falls by this much there."""
    seat_step_depth_mm: float = Field(default=2.0, gt=0, le=1000)
    """Distance along the axis from the rim of the plug's face to that shoulder."""
    seat_taper_deg: float = Field(default=0.0, ge=0, le=75)
    """Half angle of the pole piece's bore. The outside narrows at this angle toward the exit,
    from the shoulder if there is one."""
    flange: (
        Literal["1inch", "1inch_2bolt", "1inch_3bolt", "1inch_universal", "1.4inch", "2inch"] | None
    ) = None
    """A flange at the exit, with a usual pattern of bolts: four or two on 76 mm, three on 57 mm,
    both those circles, or four on 102 mm for the larger exits."""
    bolts: int | None = Field(default=None, ge=1, le=48)
    """Your own pattern: the number of holes, evenly spaced. With `bolt_circle_mm` it makes a
    flange; beside `flange`, each replaces that pattern's value."""
    bolt_circle_mm: float | None = Field(default=None, ge=1, le=2000)
    """Diameter of the circle through the holes' centres."""
    bolt_hole_mm: float = Field(default=6.6, ge=0.5, le=100)
    """Diameter of each hole. The default clears an M6 bolt."""
    flange_diameter_mm: float | None = Field(default=None, ge=1, le=2000)
    """Outer diameter of the flange. Left out, it leaves a hole's width outside the holes. Alone,
    it makes a flange without holes."""
    flange_thickness_mm: float = Field(default=6.0, ge=0.1, le=200)
    """Thickness of the flange, from the exit plane back toward the diaphragm."""
