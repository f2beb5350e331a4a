"""Where annular slits open on the plug's face."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.chamber_modes import quiet_slits
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.base import Problem, Slits, millimetres
from ppipe.geometry.profiles.cap import CapFace
from ppipe.geometry.smith import smith_slits
from ppipe.units import MM_PER_M

MOST_SLITS = 8  # one for each chamber mode to suppress; no driver has more in the audible band
_STATIONS = 2001  # at which the diaphragm's push is sampled: far more than the modes have nodes
_TOUCHING = 1e-3  # of the diaphragm's length: a land narrower than this cannot be meshed


def entrance_edges(driver: Driver, slits: Slits) -> Reals:
    """Each entrance's inner and outer edge, as arcs (slits, 2)."""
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
    """The edges in closed form, for a cap that moves as a whole."""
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


def setting_problems(driver: Driver, slits: Slits) -> list[Problem]:
    """What keeps `entrance_edges` from placing the slits."""
    if not 1 <= slits.count <= MOST_SLITS:
        return [Problem("count", f"from 1 to {MOST_SLITS} for annular slits")]
    found = [
        Problem(field, f"a list of {slits.count} values, one for each slit")
        for field in ("radii", "widths")
        if (values := getattr(slits, field)) is not None and len(values) != slits.count
    ]
    if len(slits.profile) > 1:
        found.append(Problem("profile", "left out: only radial slits have it"))
    inner, rim = driver.face.points()[[0, -1], 0]
    if slits.radii is not None and (np.diff([inner, *slits.radii, rim]) <= 0).any():
        span = f"{MM_PER_M * inner:.3g} and {millimetres(rim)}"
        found.append(Problem("radii", f"rising values between {span}"))
    return found


def touching(driver: Driver, slits: Slits, edges: Reals) -> list[Problem]:
    arcs = np.concatenate([[0], edges.ravel(), [driver.profile.length]])
    if not (touches := np.diff(arcs) < _TOUCHING * driver.profile.length).any():
        return []
    field = "radii" if slits.radii and not slits.widths else _sets_width(slits)
    reason = "such that no slit touches another, the axis or the rim, as one does at {}"
    return [Problem.at(field, reason, driver.on_face(arcs[1:][touches]))]


def too_narrow(slits: Slits, narrowest: float) -> Problem:
    reason = (
        f"such that each slit is {millimetres(slits.min_width)} wide or more; the "
        f"narrowest is {millimetres(narrowest)} (fewer slits are wider)"
    )
    return Problem(_sets_width(slits), reason)


def _sets_width(slits: Slits) -> str:
    return "widths" if slits.widths else "compression_ratio"
