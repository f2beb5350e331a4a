"""Checks of a design's model, its optimization and its part. docs/report.md has the thresholds."""

from collections.abc import Iterator

from ppipe.acoustics.air import NARROW_LAYERS
from ppipe.config.settings import Settings
from ppipe.geometry.layouts.base import Layout
from ppipe.report.study import FinishedStudy, Results
from ppipe.report.summary.finding import Finding
from ppipe.report.summary.merit import Measures
from ppipe.report.summary.verdicts import ON_TARGET_DB
from ppipe.study.designs.base import Rating
from ppipe.units import MM_PER_M

REFINED_DIFFERENCE_DB = 0.3
LEAK_DB = 0.2
NARROW_SHARE = 0.01
STRUT_CHANGE_DB = 0.1
AIR_VOLUME_ERROR = 0.01
SIZE_RESOLUTION_MM = 0.005  # sizes are reported to 0.01 mm; a smaller shortfall would not show


def check_design(results: Results, measures: Measures, study: FinishedStudy) -> Iterator[Finding]:
    if "leak_db" in measures:
        yield from _check_mesh(results, measures)
        yield from _check_gaps(measures["narrow_gaps"], study.wedge.layout)
    yield from _check_optimizer(measures)
    if "part" in measures:
        yield from _check_solid(measures["part"])
        yield from _check_limits(measures["part"], study.settings)


def _check_optimizer(measures: Measures) -> Iterator[Finding]:
    if measures.get("evaluations") == 0:
        yield Finding("not_optimized", "Its shape was judged as it was given.", is_note=True)
    elif measures.get("stop_reason") == "budget":
        as_built = measures.get("system", {}).get("worst_deviation_db")
        yield Finding(
            "budget",
            f"The optimizer stopped on its budget of {measures['evaluations']} evaluations, "
            "before it had converged.",
            "Raise optimizer.max_evaluations and run again: it continues where it stopped.",
            is_note=as_built is not None and as_built <= ON_TARGET_DB,
        )
    if measures.get("stop_reason") == "stalled":
        yield Finding(
            "stalled",
            "The optimizer found no step that lowered the objective, so this is its start.",
            "A smaller mesh.size_mm or another optimizer.method may get further.",
            is_note=True,
        )


def _exceeds(value: float | None, limit: float) -> bool:
    """A check that gave no number has not passed."""
    return value is None or abs(value) > limit


def _amount(value: float | None, unit: str, scale: float = 1.0) -> str:
    return "an unknown amount" if value is None else f"{abs(value) * scale:.2f} {unit}"


def _check_mesh(results: Results, measures: Measures) -> Iterator[Finding]:
    difference, leak = measures.get("refined_difference_db"), measures["leak_db"]
    if results.declared.rating is Rating.AS_BUILT and results.has_scenarios:
        # Nobody hears this plug without its motor, which damps what the mesh gets most wrong.
        difference = measures["system"].get("mesh_correction_db", difference)
    if "refined_difference_db" not in measures:
        yield Finding(
            "not_refined",
            "The response was not checked on a refined mesh, which would have too many cells.",
            "Raise mesh.max_refined_cells, if the machine has the memory.",
        )
    elif _exceeds(difference, REFINED_DIFFERENCE_DB):
        yield Finding(
            "mesh_too_coarse",
            f"On a refined mesh the response changes by {_amount(difference, 'dB')}.",
            "Lower mesh.size_mm.",
        )
    if _exceeds(leak, LEAK_DB):
        yield Finding(
            "thin_wall",
            "A wall with air on both sides is too thin for the mesh. It was sealed; a solver that "
            f"lets sound through it differs by {_amount(leak, 'dB')}.",
            "Lower mesh.size_mm, or set manufacturing.min_wall_mm to more than that size.",
        )


def _check_gaps(gaps: Measures, layout: Layout) -> Iterator[Finding]:
    least = NARROW_LAYERS * gaps["viscous_layer_mm"]
    fixed = {"chamber": layout.driver.chamber_depth, "slit's entrance": layout.narrowest_entrance}
    narrow = [
        f"the {name} ({MM_PER_M * gap:.3f} mm)"
        for name, gap in fixed.items()
        if MM_PER_M * gap < least
    ]
    if gaps["share"] is not None and gaps["share"] > NARROW_SHARE:
        narrow.append(f"{100 * gaps['share']:.0f} % of the plug's wall")
    if narrow:
        yield Finding(
            "narrow_gaps",
            f"Gaps under {NARROW_LAYERS} viscous layers ({least:.3f} mm) are too narrow for the "
            f"wall model, so the losses are uncertain at {' and at '.join(narrow)}.",
            "Widen them (manufacturing.min_gap_mm, fewer slits, a lower compression ratio or a "
            "deeper chamber), or raise frequencies.min_hz.",
        )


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
            "When it is read back, plug.step is not the simulated plug.",
            "Use plug.stl, or revolve outline.dxf in your CAD program.",
        )
    if _exceeds(change := part.get("strut_change_db", 0.0), STRUT_CHANGE_DB):
        yield Finding(
            "struts_audible",
            f"The struts are predicted to change the level by {_amount(change, 'dB')}, which the "
            "other figures leave out.",
            "Lower manufacturing.strut_mm, as far as your process allows.",
        )
    if _exceeds(part["air_volume_error"], AIR_VOLUME_ERROR):
        yield Finding(
            "air_volume",
            "The air in the exported plug differs from the simulated volume by "
            f"{_amount(part['air_volume_error'], '%', 100)}.",
            "Lower mesh.size_mm, or manufacturing.strut_mm if the plug has struts.",
        )


def _check_limits(part: Measures, settings: Settings) -> Iterator[Finding]:
    wall, gap = part["thinnest_wall_mm"], part["narrowest_gap_mm"]
    limits = settings.manufacturing
    if wall is not None and wall < limits.min_wall_mm - SIZE_RESOLUTION_MM:
        yield Finding(
            "wall_under_limit",
            f"The thinnest wall is {wall:.2f} mm, under the limit of {limits.min_wall_mm:g} mm.",
            "Use fewer slits, a longer manufacturing.taper_mm or a smaller mesh.size_mm.",
        )
    if gap is not None and gap < limits.min_gap_mm - SIZE_RESOLUTION_MM:
        yield Finding(
            "gap_under_limit",
            f"The narrowest gap is {gap:.2f} mm, under the limit of {limits.min_gap_mm:g} mm.",
            "Use fewer slits, a lower compression ratio or a smaller mesh.size_mm.",
        )
