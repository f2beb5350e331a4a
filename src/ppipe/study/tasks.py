"""The optimization that a study's settings describe for one of its designs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ppipe.acoustics.method import Method
from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.netcdf import read_dataset
from ppipe.artifacts.runs import with_history
from ppipe.artifacts.splines import is_of_splines
from ppipe.config.settings import Settings
from ppipe.design.objectives.wavefront import Wavefront
from ppipe.design.optimize import CONSTRAINED, Outcome, Rounds, optimize
from ppipe.design.optimizers.run import Run
from ppipe.design.problem import DesignProblem
from ppipe.design.review import first_frequencies
from ppipe.design.scenarios import NOMINAL
from ppipe.errors import NoRoomError
from ppipe.geometry.wedge import Wedge
from ppipe.study.bands import optimization_frequencies
from ppipe.study.designs.base import Design
from ppipe.study.goals import baseline_readings, orders_of, scenarios_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.plug_shapes import fins, level_set, rings
from ppipe.study.plug_shapes.base import Offer, Request, Start, Stored
from ppipe.study.shaping import IN_PLACE_OF_SPLINES, needs_splines, uses_splines

_SPLINES = {"annular": rings.offer, "radial": fins.offer}
_ROUGHNESS_SHARE = 0.1  # of its value at the start, for an objective that has no natural unit


@dataclass(frozen=True, eq=False)
class Task:
    problem: DesignProblem
    offer: Offer
    rounds: Rounds | None

    def run(
        self,
        settings: Settings,
        earlier: Run | None = None,
        on_trial: Callable[[Run], None] = lambda _: None,
    ) -> Outcome:
        """Run the optimizer. With no evaluations allowed, the start is only looked at."""
        given = settings.optimizer
        limits = max(given.max_evaluations, 1), given.tolerance
        return optimize(self.problem, self.offer.method, *limits, earlier, on_trial, self.rounds)

    def result(self, outcome: Outcome, budget: int) -> Stored:
        design, own_mesh = self.offer.stored(outcome.run.best)
        design = with_history(design, outcome, self.problem.frequencies)
        return Stored(
            design.assign_attrs(evaluations=min(budget, len(outcome.run.trials))), own_mesh
        )


def task_of(
    settings: Settings,
    wedge: Wedge,
    design: Design,
    inputs: StudyInputs,
    threads: int = 1,
    method: Method | None = None,
    start: Start | None = None,
    wavefront: Wavefront | None = None,
) -> Task:
    """A design's optimization: from `start`, or the stored design in the inputs, or the baseline.

    A `method` takes the place of the one that suits the optimizer, and a `wavefront` term that of
    the one which is scaled to this task's own start.
    """
    assert design.objective is not None
    objective = design.objective(settings, wedge.layout.driver, inputs)
    robust = design.robust and settings.objective.robust and settings.optimizer.max_evaluations > 0
    in_rounds, frequencies = objective.in_decibels or robust, optimization_frequencies(settings)
    frequencies = first_frequencies(frequencies) if in_rounds else frequencies
    offer = _offer(
        Request(settings, wedge, design, inputs, start or stored_start(inputs), in_rounds, method)
    )
    orders = orders_of(settings, design) if in_rounds else (2.0,)
    # Splines always go in rounds, between which their meshes are made anew.
    is_splines = offer.method == CONSTRAINED
    rounds = Rounds(orders, offer.starts, in_rounds) if in_rounds or is_splines else None
    baseline = partial(
        baseline_readings, settings, wedge, objective, inputs, frequencies, design.lossy
    )
    problem = DesignProblem(
        offer.shape,
        objective,
        frequencies,
        scenarios_of(settings, design, inputs) if robust else [NOMINAL],
        objective.penalties(baseline, robust),
        orders[0],
        threads,
    )
    if is_splines and not in_rounds:
        value = replace(problem, penalty_weight=0).evaluate(np.zeros(problem.count)).value
        problem = replace(problem, penalty_weight=_ROUGHNESS_SHARE * value)
    if weight := settings.objective.wavefront_weight:
        if wavefront is None:
            first = problem.evaluate(np.zeros(problem.count))
            wavefront = Wavefront.worth(weight * first.value, first.readings[0])
        problem = replace(problem, terms=[*problem.terms, wavefront])
    return Task(problem, offer, rounds)


def stored_start(inputs: StudyInputs) -> Start | None:
    if "start_design" not in inputs.files:
        return None
    design = read_dataset(inputs.files["start_design"], "design")
    return Start(design, load_mesh(inputs.files["start_mesh"]))


def _offer(request: Request) -> Offer:
    settings, design, start = request.settings, request.design, request.start
    if request.is_kept:
        splines = bool(start and is_of_splines(start.design))
    else:
        splines = uses_splines(settings, design)
    if not splines:
        return level_set.offer(request)
    try:
        return _SPLINES[request.wedge.layout.name](request)
    except NoRoomError as error:
        if needs_splines(settings, design):
            raise
        return level_set.offer(request)._replace(notice=f"{IN_PLACE_OF_SPLINES} {error}")
