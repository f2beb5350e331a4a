"""Plane cuts through the plug, in millimetres."""

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection

from ppipe.arrays import Reals
from ppipe.solid.plug import Plug

_DEPTHS = (0.2, 0.4, 0.6, 0.8, 0.99)  # shares of the way from the plug's front to the exit
_TOLERANCE = 1e-3


@dataclass(frozen=True)
class SolidSection:
    """Closed outlines of the solid: anticlockwise round material, clockwise round holes."""

    name: str
    caption: str
    outlines: list[Reals]  # each (n, 2): (r, z) on a meridian, (x, y) across the axis


def cross_sections(plug: Plug) -> list[SolidSection]:
    """The half-planes at both ends of the plug's sector, then planes across the axis."""
    envelope = plug.envelope
    at_start, at_end = (
        ("through a strut", "between struts")
        if plug.struts
        else ("through a slit", "through a fin")
    )
    heights = envelope.front_z + np.array(_DEPTHS) * (envelope.exit_z - envelope.front_z)
    return [
        _meridian(plug, 0.0, at_start),
        _meridian(plug, float(np.degrees(plug.sector)), at_end),
        *(_across(plug, round(z, 2)) for z in heights.tolist()),
    ]


def _meridian(plug: Plug, degrees: float, place: str) -> SolidSection:
    plane = plug.solid.rotate((0, 0, -degrees)).rotate((-90, 0, 0)).slice(0)
    half = plane ^ CrossSection.square(tuple(2 * plug.envelope.outside.max(axis=0)))
    caption = f"{place.capitalize()}, {degrees:.4g} degrees"
    return SolidSection(place.replace(" ", "-"), caption, _outlines(half))


def _across(plug: Plug, z: float) -> SolidSection:
    name = f"z-{z:.2f}".replace(".", "_")
    return SolidSection(name, f"Across the axis, z = {z:.2f} mm", _outlines(plug.solid.slice(z)))


def _outlines(cut: CrossSection) -> list[Reals]:
    return [np.array(outline) for outline in cut.simplify(_TOLERANCE).to_polygons()]
