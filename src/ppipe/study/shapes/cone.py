"""A straight cone that opens toward the exit, from the edge of its dust cap."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.study.shapes.base import DiaphragmShape, Proportion
from ppipe.study.shapes.convex_dome import convex_dome


def _points(outer: float, depth: float, cap: float, cap_height: float, coil: float) -> Reals:
    return np.vstack([convex_dome(cap / 2, cap_height), [outer / 2, depth]])


SHAPE = DiaphragmShape(
    ("diaphragm_diameter_mm", "cone_depth_mm", "dust_cap_diameter_mm", "dust_cap_height_mm"),
    _points,
    coil_diameter=lambda outer, depth, cap, cap_height: cap,
    proportions=(
        Proportion("dust_cap_diameter_mm", "diaphragm_diameter_mm", 1, "the diaphragm's diameter"),
        Proportion(
            "dust_cap_height_mm", "dust_cap_diameter_mm", 0.5, "half the dust cap's diameter"
        ),
    ),
)
