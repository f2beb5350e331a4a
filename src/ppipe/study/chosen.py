"""The settings that a study leaves out and ppipe chooses, with the values that it uses.

Validation writes some into the settings. The rest stay open there, and are read here from the
objects that the stages build, so that no rule is stated twice.
"""

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from ppipe.attached.motion import rigid_motion
from ppipe.attached.shell.materials import MATERIALS
from ppipe.config.reading.keys import sections
from ppipe.config.sections.base import Section
from ppipe.config.settings import Settings
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Layout
from ppipe.solid.envelope import Envelope
from ppipe.study.air import air_of
from ppipe.study.designs import design_named
from ppipe.study.diaphragm import diaphragm_of, is_flexible, motion_of
from ppipe.study.geometry import layout_of
from ppipe.study.load import is_field, reads_file
from ppipe.study.loads import load_named
from ppipe.study.motor import motor_values
from ppipe.study.part import mount_of, strut_thickness
from ppipe.study.shapes import shape_named
from ppipe.study.shaping import moves_entrances, uses_splines
from ppipe.units import CM2, GRAM, MICROMETRE, MM

Values = dict[str, Any]

_OPEN = (None, "auto")


def chosen_values(settings: Settings, stated: Collection[str]) -> Values:
    """By dotted key. `stated` names the keys to which the study itself gives a value."""
    layout, chosen = layout_of(settings), {}
    for name in sections():
        section = getattr(settings, name)
        used = _IN_USE[name](settings, layout) if name in _IN_USE else {}
        for key, value in vars(section).items():
            left_out = f"{name}.{key}" not in stated
            if key in used and (left_out or value in _OPEN):
                chosen[f"{name}.{key}"] = used[key]
            elif left_out and _was_filled_in(section, key):
                chosen[f"{name}.{key}"] = value
    return chosen


def _was_filled_in(section: Section, key: str) -> bool:
    """Also where the choice happens to be the default."""
    value = getattr(section, key)
    if key in section.model_fields_set:
        return value is not None
    return bool(value != type(section).model_fields[key].default)


def _geometry(settings: Settings, layout: Layout) -> Values:
    given, profile, face = settings.geometry, layout.driver.profile, layout.driver.face
    shape = shape_named(given.shape)
    used: Values = {"coil_diameter_mm": shape.coil(given) or 2 * profile.rim_radius / MM}
    if profile.held:
        used["held_edges"] = shape.held
    if given.section_file and given.sketch_layer:
        used["section_layer"] = given.sketch_layer
    # A search places the slits in the run, as splines do, and a stored design brings its own.
    moved = settings.entrance.search or any(
        moves_entrances(settings, design_named(name)) for name in settings.designs
    )
    if isinstance(layout, Annular) and layout.is_placed and not (moved or settings.optimizer.start):
        sides = face.along(layout.edges)
        used["slit_radii_mm"] = (face.at(face.arc_along(sides.mean(axis=1)))[:, 0] / MM).tolist()
        used["slit_widths_mm"] = (np.diff(sides)[:, 0] / MM).tolist()
    return used


def _manufacturing(settings: Settings, layout: Layout) -> Values:
    thickness = strut_thickness(settings)
    return {"strut_mm": thickness} if thickness != settings.manufacturing.strut_mm else {}


def _mounting(settings: Settings, layout: Layout) -> Values:
    mount = mount_of(settings)
    seat = 2 * Envelope.around(layout, mount).radius
    # Rounded up, since a seat that is a hair under the least wall is refused.
    used: Values = {"seat_diameter_mm": math.ceil(round(seat * 1e6, 4)) / 1e6}
    if flange := mount.flange:
        used["flange_diameter_mm"] = 2 * flange.radius
        if flange.circles:
            used |= {"bolts": flange.circles[0].count, "bolt_circle_mm": flange.circles[0].diameter}
    return used


def _diaphragm(settings: Settings, layout: Layout) -> Values:
    if not is_flexible(settings):
        return {}
    given, profile = settings.diaphragm, layout.driver.profile
    diaphragm = diaphragm_of(given, profile)
    material = diaphragm.foil.material
    used: Values = {
        "thickness_um": diaphragm.foil.thickness / MICROMETRE,
        "young_gpa": material.young / 1e9,
        "density_kg_per_m3": material.density,
        "poisson": material.poisson,
        "loss_factor": material.loss_factor,
        "modes": len(motion_of(settings).mode_frequencies),
    }
    if former := diaphragm.former:
        used["former_thickness_um"] = former.sheet.thickness / MICROMETRE
        if material == MATERIALS[given.material]:  # no name stands for a foil with other values
            used["former_material"] = given.material
    if coil := diaphragm.coil:
        area = 2 * math.pi * float(profile.at(profile.drive_arc)[0]) * coil.length
        used["coil_thickness_um"] = coil.sheet.thickness / MICROMETRE
        used["coil_mass_g"] = coil.sheet.surface_density * area / GRAM
    return used


def _motor(settings: Settings, layout: Layout) -> Values:
    area = float(rigid_motion(layout.driver.profile).swept[0])
    rated = {"sd_cm2": area / CM2} if settings.motor.vas_l else {}
    return motor_values(settings.motor, air_of(settings), area) | rated


def _load(settings: Settings, layout: Layout) -> Values:
    if not load_named(settings.load.kind).wall:
        return {}
    used: Values = {"model": "field" if is_field(settings) else "plane_wave"}
    if is_field(settings) and not reads_file(settings):
        used["throat_diameter_mm"] = 2 * settings.geometry.exit_radius_mm
    return used


def _uses_splines(settings: Settings) -> set[bool]:
    return {uses_splines(settings, design_named(name)) for name in settings.designs}


def _optimizer(settings: Settings, layout: Layout) -> Values:
    """Nothing where the designs differ."""
    kinds = _uses_splines(settings)
    return {"shape": "splines" if True in kinds else "level_set"} if len(kinds) == 1 else {}


_IN_USE = {
    "optimizer": _optimizer,
    "geometry": _geometry,
    "manufacturing": _manufacturing,
    "mounting": _mounting,
    "diaphragm": _diaphragm,
    "motor": _motor,
    "load": _load,
}
