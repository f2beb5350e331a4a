"""Where annular slits open on the plug's face."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.chamber_modes import quiet_slits
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.base import Slits
from ppipe.geometry.profiles.cap import CapFace
from ppipe.geometry.smith import smith_slits

_STATIONS = 2001


def entrance_edges(driver: Driver, slits: Slits) -> Reals:
    """(slits, 2): each entrance's inner and outer edge, as arcs."""
    face, profile = driver.face, driver.profile
    if isinstance(face, CapFace) and not profile.held:
        return _on_cap(face, driver.compression_ratio, slits)
    push = profile.normal(np.linspace(0, profile.length, _STATIONS))[:, 1]
    arcs, shares = quiet_slits(profile, slits.count, np.array(slits.push) if slits.push else push)
    widths = shares / face.at(arcs)[:, 0]
    if slits.radii is not None:
        arcs = face.arc_at_radius(np.array(slits.radii))
    widths *= face.area / driver.compression_ratio / (2 * np.pi * widths @ face.at(arcs)[:, 0])
    if slits.widths is not None:
        widths = np.array(slits.widths)
    return face.arc_along(face.along(arcs)[:, None] + np.outer(widths, [-0.5, 0.5]))


def _on_cap(face: CapFace, compression_ratio: float, slits: Slits) -> Reals:
    """The same in closed form, for a cap that moves as a whole."""
    cap = face.profile
    depth = 1 - np.cos(cap.half_angle)
    positions, shares = smith_slits(cap.half_angle, slits.count)
    polar = np.arccos(1 - depth * positions)
    widths = shares / np.sin(polar)
    if slits.radii is not None:
        polar = np.arcsin(np.array(slits.radii) / face.radius)
    widths *= face.radius * depth / compression_ratio / (widths @ np.sin(polar))
    if slits.widths is not None:
        widths = np.array(slits.widths)
    return cap.radius * (polar[:, None] + np.outer(widths / face.radius, [-0.5, 0.5]))
