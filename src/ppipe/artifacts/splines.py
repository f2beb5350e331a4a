"""What `design.nc` holds of a design made of splines, besides its level set."""

import hashlib

import numpy as np
import xarray as xr

from ppipe.arrays import Reals
from ppipe.geometry.driver import Driver
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.layouts.radial import Radial
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.rings.chamber import Chamber
from ppipe.geometry.rings.outlines import mesh_of_section
from ppipe.geometry.rings.section import Section
from ppipe.geometry.wedge import Wedge


def with_section(design: xr.Dataset, section: Section) -> xr.Dataset:
    controls = {"units": "m", "long_name": "r and z of each wall's uniform cubic B-spline"}
    lips = {"units": "m", "long_name": "where each wall starts, along the plug's face"}
    return design.assign(
        wall_controls=(("wall", "control", "section_axis"), section.controls[0], controls),
        wall_lips=("wall", section.lips[0], lips),
    ).pipe(_marked)


def with_flank(design: xr.Dataset, flank: Flank) -> xr.Dataset:
    meaning = {"units": "1", "long_name": "coefficients of the flank's uniform cubic B-spline"}
    shares = (("across", "along"), flank.shares, meaning)
    return _marked(design.assign(flank_shares=shares))


def _marked(design: xr.Dataset) -> xr.Dataset:
    return design.assign_attrs(shape="splines", phi_digest=_digest(design))


def is_of_splines(design: xr.Dataset) -> bool:
    """Whether the splines still are the design: not once a user has changed its φ."""
    return bool(design.attrs.get("phi_digest") == _digest(design))


def has_section(design: xr.Dataset) -> bool:
    return "wall_controls" in design and is_of_splines(design)


def has_flank(design: xr.Dataset) -> bool:
    return "flank_shares" in design and is_of_splines(design)


def stored_flank(design: xr.Dataset, layout: Layout) -> Flank:
    assert isinstance(layout, Radial)
    return Flank(layout, design["flank_shares"].values)


def stored_section(design: xr.Dataset, driver: Driver) -> Section:
    lips, controls = (design[name].values[None] for name in ("wall_lips", "wall_controls"))
    return Section(Chamber(driver), lips, controls)


def exact_level_set(design: xr.Dataset, wedge: Wedge, phi: Reals) -> tuple[Wedge, Reals]:
    """A mesh and φ that hold the design exactly. The study's holds spline rings only roughly."""
    if not has_section(design) or design.attrs.get("own_mesh"):
        return wedge, phi
    own = mesh_of_section(stored_section(design, wedge.layout.driver), wedge.size)
    return own, usable_level_set(own, own.baseline)


def _digest(design: xr.Dataset) -> str:
    return hashlib.sha256(np.asarray(design["phi"].values, "<f8").tobytes()).hexdigest()[:16]
