"""The checks on a flexible diaphragm that precede any work. The geometry must be sound."""

from collections.abc import Iterator

from ppipe.config.sections.diaphragm import DiaphragmSettings
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.geometry.driver import Driver
from ppipe.study.air import air_of
from ppipe.study.diaphragm import diaphragm_of, fitted_stiffness, is_flexible, motion_of
from ppipe.study.motor import motor
from ppipe.units import GRAM, MICROMETRE

_THICKEST = 0.2  # of the profile's length: beyond it the foil is no shell
_DOUBTFUL_FIT, _IMPOSSIBLE_FIT = 2.0, 100.0  # factors on Young's modulus, either way
_LEAST_SWEPT_SHARE = 0.4
_NEEDS = {
    "former_length_mm": ("former_thickness_um", "former_material"),
    "coil_length_mm": ("coil_thickness_um", "coil_material"),
}


def diaphragm_problems(settings: Settings, driver: Driver) -> list[str]:
    if not is_flexible(settings):
        return []
    try:
        return list(_implausible(settings.diaphragm, driver)) or list(_too_heavy(settings, driver))
    except PpipeError as error:
        return [str(error)]


def diaphragm_warnings(settings: Settings, driver: Driver) -> Iterator[str]:
    """For settings that have no problems."""
    given = settings.diaphragm
    if driver.profile.held:
        yield from _stiff_edges(settings, driver)
    changed = given.model_dump(exclude_defaults=True)
    if not is_flexible(settings):
        if changed:
            yield (
                f"diaphragm.material is rigid, which leaves {', '.join(changed)} without effect. "
                "Name a material to let the diaphragm flex."
            )
        return
    diaphragm = diaphragm_of(given, driver.profile)
    if given.thickness_um is None:
        guess = diaphragm.foil.thickness / MICROMETRE
        yield f"diaphragm.thickness_um is left out, so {guess:.3g} is assumed. Give your own."
    for length, keys in _NEEDS.items():
        for key in keys:
            if key in changed and length not in changed:
                yield f"diaphragm.{key} has no effect without diaphragm.{length}."
    factor = fitted_stiffness(given, diaphragm)
    if not 1 / _DOUBTFUL_FIT <= factor <= _DOUBTFUL_FIT:
        yield (
            f"diaphragm.breakup_hz takes {factor:.2g} times the material's stiffness. Check the "
            "diaphragm's shape. A low break-up often comes from the former: give its length."
        )


def _stiff_edges(settings: Settings, driver: Driver) -> Iterator[str]:
    share = motion_of(settings).swept[0] / driver.diaphragm_area
    if share < _LEAST_SWEPT_SHARE:
        yield (
            f"With its edges held, the diaphragm sweeps only {share:.0%} of its area, because it "
            "must stretch to follow the coil. A real one has a flat strip or a roll that bends at "
            "each held edge: make that a part of the profile."
        )


def _implausible(given: DiaphragmSettings, driver: Driver) -> Iterator[str]:
    diaphragm = diaphragm_of(given, driver.profile)
    if diaphragm.foil.thickness > (most := _THICKEST * driver.profile.length):
        yield (
            f"diaphragm.thickness_um is {given.thickness_um:g}, too thick for a shell of this "
            f"size. Allowed: up to {most / MICROMETRE:.0f}."
        )
    factor = fitted_stiffness(given, diaphragm)
    if given.breakup_hz and not 1 / _IMPOSSIBLE_FIT <= factor <= _IMPOSSIBLE_FIT:
        yield (
            f"diaphragm.breakup_hz is {given.breakup_hz:g}, but this diaphragm's first mode is "
            f"near {given.breakup_hz / factor**0.5:.0f} Hz. Check that it is in Hz."
        )


def _too_heavy(settings: Settings, driver: Driver) -> Iterator[str]:
    given, moving = settings.diaphragm, motion_of(settings).mass[0, 0]
    try:
        whole = motor(settings.motor, air_of(settings), driver.diaphragm_area).mass
    except PpipeError:  # the motor's own check reports it
        return
    if not given.coil_length_mm:
        moving += (given.coil_mass_g or 0) * GRAM
    has_more = given.former_length_mm or given.coil_length_mm or given.coil_mass_g
    if moving > whole:
        parts = "diaphragm with its former and coil" if has_more else "diaphragm alone"
        yield (
            f"motor.mms_g gives a moving mass of {whole / GRAM:.3g} g, but the {parts} is heavier: "
            f"{moving / GRAM:.3g} g. Raise motor.mms_g, which is the whole moving mass, or check "
            "diaphragm.thickness_um."
        )
