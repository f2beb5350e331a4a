"""The section `geometry`."""

from typing import Literal

from pydantic import Field

from ppipe.config.sections.base import Positives, Section


class GeometrySettings(Section):
    """The driver and the entrance of its slits. The defaults are the paper's."""

    layout: Literal["radial", "annular"] = "radial"
    """Slits that run along the radius, or concentric rings."""
    slits: int | None = Field(default=None, ge=1, le=256)
    """Number of slits. Left out: 32 radial or 3 annular ones, or one for each radius given."""
    compression_ratio: float = Field(default=12.0, gt=1, le=100)
    """Area of the diaphragm over that of the slits' entrances (κ)."""
    dome_half_angle_deg: float = Field(default=30.0, ge=0.1, lt=90)
    """Polar angle of the diaphragm's rim (θc)."""
    dome_arc_mm: float = Field(default=28.0, ge=1, le=500)
    """Arc from the diaphragm's apex to its rim (l_c)."""
    slit_start_arc_mm: float = Field(default=10.0, ge=0, le=500)
    """Radial layout: arc from the apex to the inner end of a slit (l_cp)."""
    chamber_depth_mm: float = Field(default=0.5, ge=0.01, le=20)
    """Gap between the diaphragm and the plug's face (d)."""
    plug_length_mm: float = Field(default=17.0, ge=1, le=1000)
    """Distance from the diaphragm's apex to the plug's exit plane (l_p)."""
    nose_radius_mm: float = Field(default=4.6, ge=0, le=500)
    """Radius of the plug's centre body at the exit (r_p)."""
    exit_radius_mm: float = Field(default=13.0, ge=0.5, le=500)
    """Radius of the exit and of the waveguide (r_wg)."""
    waveguide_length_mm: float = Field(default=33.0, ge=1, le=1000)
    """Length of the tube between the exit and the absorbing outlet (l_wg)."""
    slit_profile: Positives = (1.0,)
    """Radial layout: relative angular width at evenly spaced stations from slit start to rim."""
    slit_radii_mm: Positives | None = None
    """Annular layout: each slit's distance from the axis. Left out, the slits are placed to
    suppress the chamber's first modes."""
    slit_widths_mm: Positives | None = None
    """Annular layout: each slit's width on the plug's face. Left out, they follow from the
    compression ratio."""
