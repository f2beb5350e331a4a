"""Search for the entrance from which the tracking design gets furthest."""

from dataclasses import replace

import numpy as np
import xarray as xr

from ppipe.artifacts.meshes import layout_to_json
from ppipe.config.sections.optimizer import OptimizerSettings
from ppipe.config.settings import Settings
from ppipe.design.entrance import Candidate, search_entrance
from ppipe.design.objectives.wavefront import Wavefront
from ppipe.design.optimize import optimize
from ppipe.design.shapes.level_set import LevelSet
from ppipe.errors import PpipeError
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.meshing import mesh_wedge
from ppipe.stages.job import Job
from ppipe.stages.progress import Progress
from ppipe.study.designs import design_named
from ppipe.study.geometry import layout_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of
from ppipe.units import MM

_JUDGE = "tracking"  # the design that scores each candidate


def run(job: Job) -> None:
    tried = entrance_candidates(job.settings)
    dataset = xr.Dataset(
        {
            "numbers": (("candidate", "number"), [c.numbers for c in tried], {"units": "1"}),
            "objective": ("candidate", [c.score for c in tried], {"units": "1"}),
        },
        attrs={"layout": layout_to_json(best_layout(tried))},
    )
    job.write("entrance", dataset)


def entrance_candidates(settings: Settings) -> list[Candidate]:
    search, given = settings.entrance, layout_of(settings)
    min_width = max(given.slits.min_width, search.min_width_mm * MM)
    progress = Progress("entrance: candidate", search.candidates)

    # Each candidate is scored by a level set within its bounds, which always finds room.
    quick = {"shape": "level_set", "max_evaluations": search.evaluations}
    scored = settings.model_copy(update={"optimizer": OptimizerSettings.model_validate(quick)})
    wavefront: Wavefront | None = None  # the first candidate's, so that all can be compared

    def score(layout: Layout) -> float:
        nonlocal wavefront
        wedge, design = mesh_wedge(layout, search.mesh_size_mm * MM), design_named(_JUDGE)
        problem = task_of(scored, wedge, design, StudyInputs(), wavefront=wavefront).problem
        assert isinstance(problem.shape, LevelSet)
        problem = replace(problem, shape=replace(problem.shape, ruler=None))  # nobody makes it
        wavefront = next((term for term in problem.terms if isinstance(term, Wavefront)), None)
        outcome = optimize(problem, "gauss_newton", search.evaluations, tolerance=0.0)
        return outcome.run.last_accepted.objective

    def on_candidate(tried: list[Candidate]) -> None:
        progress.show(len(tried), f"best objective {min(c.score for c in tried):.4g}")

    start = replace(given, slits=replace(given.slits, min_width=min_width))
    return search_entrance(start, score, search.candidates, on_candidate)


def best_layout(tried: list[Candidate]) -> Layout:
    best = min(tried, key=lambda candidate: candidate.score)
    if not np.isfinite(best.score):
        raise PpipeError(
            "No entrance that the search tried could be built. Lower entrance.min_width_mm or "
            "entrance.mesh_size_mm, or use fewer slits."
        )
    return best.layout
