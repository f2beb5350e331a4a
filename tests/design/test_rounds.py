"""Designing spline rings, through the Python interface and the task behind it."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from spline_rings import SYSTEM, sections

import ppipe
from ppipe.artifacts.runs import checkpoint_dataset, run_from_checkpoint
from ppipe.design.optimize import Rounds, optimize
from ppipe.errors import PpipeError
from ppipe.geometry.meshing import mesh_wedge
from ppipe.study.checking.validation import validate
from ppipe.study.geometry import layout_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of

COARSE = {"mesh": {"max_refined_cells": 0}}
FOIL = {"diaphragm": {"material": "polyimide", "thickness_um": 75}}
HORN = {
    "load": {"kind": "conical", "length_mm": 25, "coverage_half_angle_deg": 25, "model": "field"},
    "system": {"level": "window"},
    "objective": {"polar_weight": 0.5, "polar_angles_deg": [30], "robust": False},
}


@pytest.mark.parametrize(
    ("diaphragm", "changes", "objective"),
    [
        ("dome", {**FOIL, "tolerances": {"chamber_mm": 0, "stiffness_percent": 0}}, "system"),
        ("dome", HORN, "system"),
        ("cone", {"losses": {"walls": "all"}}, "system"),
        ("ring", FOIL, "system"),
        ("convex", {"optimizer": {"shape": "splines"}, "objective": {"robust": False}}, "tracking"),
    ],
)
def test_the_gradient_is_exact(diaphragm, changes, objective):
    test = ppipe.taylor_test(ppipe.Model(**sections(diaphragm, **COARSE, **changes)), objective)
    assert test.order == pytest.approx(2, abs=0.1)
    assert test.difference_error < 1e-4


def test_the_planned_sweep_of_a_run_errs_by_a_tenth_of_what_two_solvers_may_differ():
    model = ppipe.Model(**sections(**COARSE, **FOIL, objective={"robust": False}))
    quick, exact = (model._task("system", True, exact).problem for exact in (False, True))
    zeros = np.zeros(quick.shape.count)
    levels = [
        each.objective.system.level(each.evaluate(zeros).solutions[0].readings)
        for each in (quick, exact)
    ]
    assert 0 < abs(levels[0] - levels[1]).max() < 0.02


def test_the_jacobian_of_a_run_has_no_noise_for_its_steps_to_magnify():
    model = ppipe.Model(**sections(**COARSE, **FOIL, objective={"robust": False}))
    problem = model._task("system", True).problem
    start, way = np.random.default_rng(0).standard_normal((2, problem.shape.count)) / 30
    first, *others = (
        problem.evaluate(start + step * way).dense_jacobian for step in (0, 1e-7, 1e-6)
    )
    small, large = (np.linalg.norm(other - first) for other in others)
    assert large / small == pytest.approx(10, rel=0.01)


def run_for(task, *arguments):
    return optimize(task.problem, task.offer.method, *arguments, task.rounds)


@pytest.fixture(scope="module")
def task():
    changes = {"tolerances": {"wall_mm": 0}, "frequencies": {"max_hz": 9000}}
    settings = validate(sections("ring", **COARSE, **changes)).settings
    return task_of(settings, mesh_wedge(layout_of(settings), 1.5e-3), SYSTEM, StudyInputs())


@pytest.fixture(scope="module")
def whole(task):
    """The outcome, and the run as it stood after each evaluation."""
    states = []
    outcome = run_for(task, 500, 1e-3, None, lambda run: states.append(copy.deepcopy(run)))
    return outcome, states


def test_it_converges_and_every_design_on_the_way_keeps_the_limits(task, whole):
    outcome, states = whole
    assert outcome.stop_reason == "converged"
    assert outcome.run.last_accepted.deviation_db < outcome.run.trials[0].deviation_db / 2
    assert min(task.problem.shape.margins(state.best).min() for state in states) >= 0


def test_a_run_goes_on_from_any_checkpoint_as_if_it_had_never_stopped(task, whole):
    outcome, states = whole
    starts = outcome.run.round_starts
    for done in (starts[1] + 2, starts[-2], starts[-1] + 1):
        stored = run_from_checkpoint(checkpoint_dataset(states[done - 1]))
        again = run_for(task, 500, 1e-3, stored, lambda _: None).run
        assert len(again.trials) == len(outcome.run.trials)
        np.testing.assert_allclose(again.best, outcome.run.best, atol=1e-9)


def test_a_run_does_not_end_on_a_peak_between_its_frequencies(task):
    sparse = replace(task.problem, frequencies=np.array([2000, 2100, 8900, 9000.0]), terms=())
    run = optimize(sparse, task.offer.method, 500, 1e-3, rounds=Rounds((8.0,))).run
    assert run.round_starts
    assert len(run.state["frequencies"]) > 4


def test_a_budget_that_ends_in_a_later_start_gives_the_better_earlier_one(task, whole):
    first = whole[0].run.round_starts[0]
    outcome = run_for(task, first + 1, 1e-3, None, lambda _: None)
    assert outcome.stop_reason == "budget"
    assert np.array_equal(outcome.run.best, whole[1][first - 1].best)


def test_a_design_of_splines_is_swept_on_its_own_mesh_even_once_saved(tmp_path):
    model = ppipe.Model(**sections("dome", **COARSE, optimizer={"max_evaluations": 3}))
    ppipe.save(design := model.optimize("system"), tmp_path / "design.nc")
    loaded = ppipe.load(tmp_path / "design.nc")
    assert model.mesh(loaded).sizes["node"] == design.phi.size != model.mesh().sizes["node"]
    swept = [
        model.sweep(each, frequencies=[9000]).pressure.item() for each in (design, loaded, None)
    ]
    assert swept[0] == swept[1] != swept[2]


def test_limits_that_leave_no_room_are_refused_before_the_run():
    with pytest.raises(PpipeError, match=r"no room for 5 .* walls of 4 mm.*fewer geometry\.slits"):
        limits = {"min_wall_mm": 4, "min_gap_mm": 0.2}
        ppipe.Model(**sections(geometry={"slits": 5}, manufacturing=limits))


def test_a_design_without_losses_is_held_to_the_baseline_without_them():
    model = ppipe.Model(**sections(**COARSE, objective={"robust": False}))
    lossy, lossless = (model._task("system", each).problem.terms[0].least for each in (True, False))
    assert lossless > lossy + 0.05
