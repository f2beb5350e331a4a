"""A dome with the plug over its outside."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.profiles.cap import spherical_cap
from ppipe.study.shapes.base import DiaphragmShape

_POINTS = 257


def convex_dome(radius: float, height: float) -> Reals:
    """Its rim is at z = 0. It is flat for a height of zero, and hollow for a negative one."""
    if not height:
        return np.array([[0.0, 0.0], [radius, 0.0]])
    half_angle, arc = spherical_cap(radius, height)
    polar = np.linspace(0, half_angle, _POINTS)
    return arc / half_angle * np.stack([np.sin(polar), np.cos(polar) - np.cos(half_angle)], -1)


SHAPE = DiaphragmShape(
    ("diaphragm_diameter_mm", "dome_height_mm"),
    lambda outer, height, coil: convex_dome(outer / 2, height),
    coil_diameter=lambda outer, height: outer,
)
