"""A V-shaped ring between two flat strips, with the coil at its tip."""

from collections.abc import Iterator

import numpy as np

from ppipe.arrays import Reals
from ppipe.config.sections.geometry import GeometrySettings
from ppipe.study.shapes.base import DiaphragmShape, Proportion


def _points(outer: float, inner: float, depth: float, edge: float, coil: float) -> Reals:
    """Open toward the exit, or for a negative depth pointing at it."""
    radii = [inner / 2, inner / 2 + edge, coil / 2, outer / 2 - edge, outer / 2]
    return np.stack([radii, depth * np.array([1, 1, 0, 1, 1])], -1)


def _problems(geometry: GeometrySettings) -> Iterator[str]:
    outer, inner = geometry.diaphragm_diameter_mm, geometry.ring_inner_diameter_mm
    if outer and inner:
        coil = geometry.coil_diameter_mm or (inner + outer) / 2
        room = min(coil - inner, outer - coil) / 2
        if inner < outer and room <= 0:
            yield f"geometry.coil_diameter_mm is {coil:g}. Allowed: between the ring's edges."
        elif 0 < room <= geometry.ring_edge_mm:
            edge = geometry.ring_edge_mm
            yield f"geometry.ring_edge_mm is {edge:g}. Allowed: less than {room:g} mm."


SHAPE = DiaphragmShape(
    ("diaphragm_diameter_mm", "ring_inner_diameter_mm", "ring_depth_mm", "ring_edge_mm"),
    _points,
    coil_diameter=lambda outer, inner, depth, edge: (outer + inner) / 2,
    held="both",
    proportions=(
        Proportion(
            "ring_inner_diameter_mm", "diaphragm_diameter_mm", 1, "the diaphragm's diameter"
        ),
    ),
    problems=_problems,
)
