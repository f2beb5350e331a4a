"""The diaphragm and its motion from their settings."""

import math
from dataclasses import replace
from functools import lru_cache

from ppipe.attached.motion import Motion, flexible_motion, rigid_motion
from ppipe.attached.shell.diaphragm import Cylinder, Diaphragm, usual_thickness
from ppipe.attached.shell.materials import MATERIALS, Sheet
from ppipe.attached.shell.shapes import most_modes
from ppipe.attached.shell.structure import Structure
from ppipe.config.sections.diaphragm import MAX_MODES, DiaphragmSettings
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.geometry.profiles.base import Profile
from ppipe.study.geometry import driver_of
from ppipe.units import GRAM, MICROMETRE, MM

_GIGAPASCAL = 1e9


def is_flexible(settings: Settings) -> bool:
    return settings.diaphragm.material != "rigid"


def motion_settings(settings: Settings) -> tuple[str, ...]:
    """The slice that `motion_of` reads."""
    if is_flexible(settings):
        return ("geometry", "diaphragm", "frequencies.max_hz", "system.max_hz")
    return ("geometry", "diaphragm.material")


def motion_of(settings: Settings) -> Motion:
    """With the modes that the higher of the study's two bands needs."""
    profile = driver_of(settings).profile
    if not is_flexible(settings):
        return rigid_motion(profile)
    given, top = settings.diaphragm, max(settings.frequencies.max_hz, settings.system.max_hz)
    diaphragm = diaphragm_of(given, profile)
    return _motion(diaphragm.stiffened(fitted_stiffness(given, diaphragm)), top, given.modes)


def diaphragm_of(given: DiaphragmSettings, profile: Profile) -> Diaphragm:
    """As stated, before its stiffness is fitted."""
    overrides = {
        "young": given.young_gpa and given.young_gpa * _GIGAPASCAL,
        "density": given.density_kg_per_m3,
        "poisson": given.poisson,
        "loss_factor": given.loss_factor,
    }
    stated = {name: value for name, value in overrides.items() if value is not None}
    thickness = given.thickness_um * MICROMETRE if given.thickness_um else usual_thickness(profile)
    foil = Sheet(replace(MATERIALS[given.material], **stated), thickness)
    return Diaphragm(profile, foil, _former(given, foil), _coil(given, profile))


def fitted_stiffness(given: DiaphragmSettings, diaphragm: Diaphragm) -> float:
    """The factor on Young's modulus that puts the first mode at the measured break-up."""
    return (given.breakup_hz / _first_mode(diaphragm)) ** 2 if given.breakup_hz else 1.0


@lru_cache(maxsize=16)  # every case of a parameter study is checked
def _motion(diaphragm: Diaphragm, top_frequency: float, modes: int | None) -> Motion:
    if not modes and (count := most_modes(diaphragm, top_frequency)) > MAX_MODES:
        raise PpipeError(
            f"diaphragm.thickness_um is {diaphragm.foil.thickness / MICROMETRE:.3g}, and so limp a "
            f"foil has about {count} modes up to {top_frequency:g} Hz, over the limit of "
            f"{MAX_MODES}. Check its thickness and stiffness, or lower system.max_hz and "
            "frequencies.max_hz."
        )
    return flexible_motion(diaphragm, top_frequency, modes)


@lru_cache(maxsize=16)
def _first_mode(diaphragm: Diaphragm) -> float:
    return float(Structure(diaphragm).modes(1)[0][0])


def _former(given: DiaphragmSettings, foil: Sheet) -> Cylinder | None:
    if not given.former_length_mm:
        return None
    material = MATERIALS[given.former_material] if given.former_material else foil.material
    thickness = (given.former_thickness_um or 0) * MICROMETRE or foil.thickness
    return Cylinder(Sheet(material, thickness), given.former_length_mm * MM)


def _coil(given: DiaphragmSettings, profile: Profile) -> Cylinder | None:
    if not given.coil_length_mm:
        return None
    wire, length = MATERIALS[given.coil_material], given.coil_length_mm * MM
    area = 2 * math.pi * float(profile.at(profile.drive_arc)[0]) * length
    mass = (given.coil_mass_g or 0) * GRAM
    thickness = (given.coil_thickness_um or 0) * MICROMETRE or mass / (wire.density * area)
    if not thickness:
        raise PpipeError(
            f"diaphragm.coil_length_mm is {given.coil_length_mm:g}, and also needs "
            "diaphragm.coil_mass_g or diaphragm.coil_thickness_um."
        )
    # Where the mass is less than the size holds, the rest is glue and air, which carry nothing.
    filled = mass / (wire.density * area * thickness) or 1.0
    winding = replace(wire, young=wire.young * filled, density=wire.density * filled)
    return Cylinder(Sheet(winding, thickness), length)
