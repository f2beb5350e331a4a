"""A study's diaphragm, for the body-fitted model."""

import numpy as np

from benchmarks.verification.foil import Foil, Material, elastic_foil, rigid_foil
from ppipe.attached.motion import flexible_motion
from ppipe.config.sections.diaphragm import DiaphragmSettings
from ppipe.study.diaphragm import diaphragm_of, fitted_stiffness

_PIECES = 450


def foil_of(profile, given, highest):
    """An elastic solid of the stated sizes and material. Only a former takes ppipe's own shell."""
    rigid = given.material == "rigid"
    if rigid and not profile.held:
        return rigid_foil(profile.points())
    stated = diaphragm_of(DiaphragmSettings(material="titanium") if rigid else given, profile)
    if not rigid and has_former(given):
        motion = flexible_motion(stated.stiffened(fitted_stiffness(given, stated)), highest)
        stiffness = motion.stiffness * (1 + 1j * motion.loss_factor)
        shapes = np.moveaxis(motion.displacement, 0, -1)
        return Foil(profile.at(motion.arcs), shapes, motion.mass, stiffness)

    numbers = {name: getattr(stated.foil.material, name) for name in Material._fields[1:]}
    material = Material(stated.foil.thickness, **numbers)
    arcs = _arcs(profile, max(profile.length / _PIECES, 0.6 * material.thickness))
    coil, *held = (abs(arcs - arc).argmin() for arc in (profile.drive_arc, *profile.held))
    foil = elastic_foil(profile.at(arcs), material, coil, held, modes=1 if rigid else 80)
    if rigid:  # it bends toward its held edges, and has no modes
        return Foil(foil.line, foil.shapes[..., :1], foil.mass[:1, :1], foil.stiffness[:1, :1])
    if given.breakup_hz:
        return foil.stiffened((given.breakup_hz / foil.first_mode) ** 2 - 1)
    return foil


def has_former(given):
    return bool(given.former_length_mm or given.coil_length_mm)


def _arcs(profile, step):
    knots = np.unique(np.round([0, *profile.corners, profile.drive_arc, profile.length], 9))
    pieces = np.cumsum([0, *np.ceil(np.diff(knots) / step)])
    return np.interp(np.arange(pieces[-1] + 1), pieces, knots)
