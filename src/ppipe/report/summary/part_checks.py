"""Checks of the exported part. docs/report.md has the thresholds."""

from collections.abc import Iterator

from ppipe.config.sections.manufacturing import ManufacturingSettings
from ppipe.report.study import FinishedStudy, Results
from ppipe.report.summary.finding import Finding, amount, exceeds
from ppipe.report.summary.merit import Measures
from ppipe.study.designs.base import Rating

STRUT_CHANGE_DB = 0.1
AIR_VOLUME_ERROR = 0.01
SIZE_RESOLUTION_MM = 0.005  # sizes are reported to 0.01 mm; a smaller shortfall would not show


def check_part(results: Results, measures: Measures, study: FinishedStudy) -> Iterator[Finding]:
    if part := measures.get("part"):
        limits = study.settings.manufacturing
        yield from _check_solid(part)
        yield from _check_struts(part, limits, study.rating_of(results))
        yield from _check_limits(part, limits, results.has_splines)


def _check_solid(part: Measures) -> Iterator[Finding]:
    if not part["watertight"]:
        yield Finding(
            "not_watertight",
            "The exported plug is not watertight.",
            "Repair it before slicing, or change mesh.size_mm a little and run again.",
        )
    if part["pieces"] != 1:
        yield Finding(
            "not_one_piece",
            f"The exported plug is in {part['pieces']} pieces, not one.",
            "Set manufacturing.min_wall_mm, which keeps the solid connected.",
        )
    if not part.get("step_checked", True):
        yield Finding(
            "step_differs",
            "plug.step is missing, or is not the simulated plug when it is read back.",
            "Use plug.stl, or for an annular plug revolve outline.dxf in your CAD program.",
        )
    if not part.get("rings_checked", True):
        yield Finding(
            "rings_differ",
            "A STEP file in rings/ is missing, or is not the simulated ring when it is read back.",
            "Revolve outline.dxf in your CAD program.",
        )
    if exceeds(part["air_volume_error"], AIR_VOLUME_ERROR):
        yield Finding(
            "air_volume",
            "The air in the exported plug differs from the simulated volume by "
            f"{amount(part['air_volume_error'], '%', 100)}.",
            "Lower mesh.size_mm, or manufacturing.strut_mm if the plug has struts.",
        )


def _check_struts(
    part: Measures, limits: ManufacturingSettings, rating: Rating
) -> Iterator[Finding]:
    if exceeds(change := part.get("strut_change_db", 0.0), STRUT_CHANGE_DB):
        are_thinnest = limits.strut_mm <= limits.min_wall_mm
        yield Finding(
            "struts_audible",
            f"The struts are predicted to change the level by {amount(change, 'dB')}, which the "
            "other figures leave out.",
            "They are as thin as manufacturing.min_wall_mm allows. Thinner pins can hold rings "
            "that are made one by one."
            if are_thinnest
            else "Lower manufacturing.strut_mm, as far as your process allows.",
            is_note=are_thinnest and rating is Rating.RIPPLE,
        )


def _check_limits(
    part: Measures, limits: ManufacturingSettings, has_splines: bool
) -> Iterator[Finding]:
    for name, superlative, remedy in (
        ("wall", "thinnest", "a longer manufacturing.taper_mm"),
        ("gap", "narrowest", "a lower compression ratio"),
    ):
        size, limit = part[f"{superlative}_{name}_mm"], getattr(limits, f"min_{name}_mm")
        if size is not None and size < limit - SIZE_RESOLUTION_MM:
            yield Finding(
                f"{name}_under_limit",
                f"The {superlative} {name} is {size:.2f} mm, under the limit of {limit:g} mm.",
                f"Raise manufacturing.min_{name}_mm by the shortfall, or use fewer slits or "
                f"{remedy}. The drawing of the section shows the place."
                if has_splines
                else f"Use fewer slits, {remedy} or a smaller mesh.size_mm.",
            )
