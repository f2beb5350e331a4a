"""Warnings about a study that will run, but may not give what its author expects."""

import math
from collections.abc import Iterator

from ppipe.config.settings import Settings
from ppipe.geometry.layouts.base import Layout
from ppipe.study.air import air_of
from ppipe.study.checking.diaphragm import diaphragm_warnings
from ppipe.study.checking.system_inputs import system_warnings
from ppipe.study.designs import design_named
from ppipe.study.shaping import uses_splines
from ppipe.study.target import unreachable_target
from ppipe.units import MM

# The exit tube's cells are four times the size, which leaves them four a wavelength.
_LEAST_CELLS_PER_WAVELENGTH = 16
_MOST_SLIT_WIDTHS_PER_CELL = 8


def find_warnings(settings: Settings, layout: Layout) -> list[str]:
    return [
        *_coarse_for_band(settings),
        *_coarse_for_slit(settings, layout),
        *target_warnings(settings, layout),
        *_without_effect(settings),
        *_widths_ignored(settings),
        *diaphragm_warnings(settings, layout.driver),
        *system_warnings(settings, layout.driver, air_of(settings)),
    ]


def _coarse_for_band(settings: Settings) -> Iterator[str]:
    size, top = settings.mesh.size_mm, settings.frequencies.max_hz
    for_band = settings.air.speed_of_sound_m_per_s / top / MM / _LEAST_CELLS_PER_WAVELENGTH
    if size > for_band:
        yield (
            f"mesh.size_mm is {size:g}, too coarse for the band, which ends at {top:g} Hz. "
            f"Use {_rounded_down(for_band):g} mm or less for results to rely on."
        )


def _coarse_for_slit(settings: Settings, layout: Layout) -> Iterator[str]:
    size, slit = settings.mesh.size_mm, layout.narrowest_entrance / MM
    most = _MOST_SLIT_WIDTHS_PER_CELL * slit
    if size > most:
        yield (
            f"mesh.size_mm is {size:g}, too coarse for the slit, which is {slit:.2g} mm wide at "
            f"its narrowest. Use {_rounded_down(most):g} mm or less for results to rely on."
        )


def target_warnings(settings: Settings, layout: Layout) -> list[str]:
    """None where every design is made for the whole driver, which has a target of its own."""
    if settings.designs and all(design_named(name).attached for name in settings.designs):
        return []
    message = unreachable_target(settings, layout.driver)
    return [message] if message else []


def nominal_designs_note(settings: Settings) -> str | None:
    names = [name for name in settings.designs if not design_named(name).robust]
    if not (settings.objective.robust and names):
        return None
    return (
        f"objective.robust does not apply to {' and '.join(names)}, which "
        f"{'is' if len(names) == 1 else 'are'} optimized for the nominal part alone."
    )


def _without_effect(settings: Settings) -> Iterator[str]:
    objective = settings.objective
    if (
        objective.worst_weight
        and objective.tracking != "level"
        and "system" not in settings.designs
    ):
        yield "objective.worst_weight has no effect unless objective.tracking is `level`."
    smooth = objective.goal == "smooth" and "system" in settings.designs
    if objective.goal == "smooth" and settings.designs and not smooth:
        yield "objective.goal is `smooth`, which only the design `system` has. Add it to `designs`."
    if objective.treble_db and objective.goal != "smooth":
        yield "objective.treble_db has no effect unless objective.goal is `smooth`."
    if smooth and (settings.system.target_file or settings.system.target_offset_db):
        yield "The goal `smooth` follows no target. To follow yours, set objective.goal: target."
    splines = any(uses_splines(settings, design_named(name)) for name in settings.designs)
    ignored = {
        "objective.tikhonov": objective.tikhonov,
        "optimizer.method": settings.optimizer.method != "gauss_newton",
    }
    for key, is_set in ignored.items():
        if is_set and splines and settings.optimizer.max_evaluations:
            yield f"{key} has no effect on splines. To use it, set optimizer.shape: level_set."


def _widths_ignored(settings: Settings) -> Iterator[str]:
    if settings.geometry.slit_widths_mm is None:
        return
    if settings.entrance.search:
        yield (
            "geometry.slit_widths_mm has no effect with entrance.search, which sizes the slits by "
            "geometry.compression_ratio."
        )
    elif settings.target.ratio == "slit":
        yield (
            "target.ratio is `slit`, which takes geometry.compression_ratio and not the area that "
            "geometry.slit_widths_mm opens. Give the ratio as a number."
        )


def _rounded_down(value: float) -> float:
    """To two digits."""
    step = 10 ** (math.floor(math.log10(value)) - 1)
    return math.floor(value / step) * step
