"""Checks of a design's model and its optimization. docs/report.md has the thresholds."""

from collections.abc import Iterator

from ppipe.acoustics.air import NARROW_LAYERS
from ppipe.report.study import FinishedStudy, Results
from ppipe.report.summary.finding import Finding, amount, exceeds
from ppipe.report.summary.merit import Measures
from ppipe.report.summary.verdicts import ON_TARGET_DB
from ppipe.study.designs.base import Rating
from ppipe.units import MM_PER_M

REFINED_DIFFERENCE_DB = 0.3
LEAK_DB = 0.2
NARROW_SHARE = 0.01
SECOND_SOLVER_DB = 0.2


def check_design(results: Results, measures: Measures, study: FinishedStudy) -> Iterator[Finding]:
    if "leak_db" in measures:
        yield from _check_mesh(results, measures)
        yield from _check_gaps(measures["narrow_gaps"], results, study)
    yield from _check_second_solver(measures.get("system", {}))
    yield from _check_optimizer(results, measures, study.rating_of(results))


def _check_second_solver(driver: Measures) -> Iterator[Finding]:
    if exceeds(difference := driver.get("second_solver_db", 0.0), SECOND_SOLVER_DB):
        yield Finding(
            "solvers_differ",
            "A second solver, given the exported outline, differs in level by "
            f"{amount(difference, 'dB')}. The ripple is uncertain by as much.",
            "Lower mesh.size_mm. If that does not help, a resonance is too sharp to be sure of: "
            "end the band below it with frequencies.max_hz.",
        )


def _check_optimizer(results: Results, measures: Measures, rating: Rating) -> Iterator[Finding]:
    if measures.get("evaluations") == 0:
        yield Finding("not_optimized", "Its shape was judged as it was given.", is_note=True)
    elif measures.get("stop_reason") == "budget":
        figure = "ripple_db" if rating is Rating.RIPPLE else "worst_deviation_db"
        as_built = measures.get("system", {}).get(figure)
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
            "Lower limits under manufacturing leave the walls more room to move."
            if results.has_splines
            else "A smaller mesh.size_mm or another optimizer.method may get further.",
            is_note=True,
        )


def _check_mesh(results: Results, measures: Measures) -> Iterator[Finding]:
    difference, leak = measures.get("refined_difference_db"), measures["leak_db"]
    if results.declared.rating is Rating.AS_BUILT and results.has_scenarios:
        # Nobody hears this plug without its motor, which damps what the mesh gets most wrong.
        difference = measures["system"].get("mesh_correction_db", difference)
    if (
        results.has_rings and results.declared.attached
    ):  # mesh.size_mm is then only the second solver's
        if difference is not None and difference > REFINED_DIFFERENCE_DB:
            message = f"With finer elements the level changes by {difference:.2f} dB."
            yield Finding("mesh_too_coarse", f"{message} The figures include that.", is_note=True)
        return
    if "refined_difference_db" not in measures:
        yield Finding(
            "not_refined",
            "The response was not checked on a refined mesh, which would have too many cells.",
            "Raise mesh.max_refined_cells, if the machine has the memory.",
        )
    elif exceeds(difference, REFINED_DIFFERENCE_DB):
        yield Finding(
            "mesh_too_coarse",
            f"On a refined mesh the response changes by {amount(difference, 'dB')}.",
            "Lower mesh.size_mm.",
        )
    if exceeds(leak, LEAK_DB):
        yield Finding(
            "thin_wall",
            "A wall with air on both sides is too thin for the mesh. It was sealed; a solver that "
            f"lets sound through it differs by {amount(leak, 'dB')}.",
            "Lower mesh.size_mm, or set manufacturing.min_wall_mm to more than that size.",
        )


def _check_gaps(gaps: Measures, results: Results, study: FinishedStudy) -> Iterator[Finding]:
    layout, least = study.wedge_of(results).layout, NARROW_LAYERS * gaps["viscous_layer_mm"]
    fixed = {"chamber": layout.driver.chamber_depth, "slit's entrance": layout.narrowest_entrance}
    narrow = [
        f"the {name} ({MM_PER_M * gap:.3f} mm)"
        for name, gap in fixed.items()
        if MM_PER_M * gap < least
    ]
    if gaps["share"] is not None and gaps["share"] > NARROW_SHARE:
        narrow.append(f"{100 * gaps['share']:.0f} % of the plug's wall")
    if narrow:
        # The chamber is the driver's, so a limit on the gap leaves nothing more to be done.
        is_limited = study.settings.manufacturing.min_gap_mm >= least
        yield Finding(
            "narrow_gaps",
            f"Gaps under {NARROW_LAYERS} viscous layers ({least:.3f} mm) are too narrow for the "
            f"wall model, so the losses are uncertain at {' and at '.join(narrow)}.",
            "Widen them (manufacturing.min_gap_mm, fewer slits, a lower compression ratio or a "
            "deeper chamber), or raise frequencies.min_hz.",
            is_note=is_limited and study.rating_of(results) is Rating.RIPPLE,
        )
