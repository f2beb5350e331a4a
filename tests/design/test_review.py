"""What a review feeds back to the optimizer."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.verification.plugs import wedge
from benchmarks.verification.responses import body_fitted_baseline
from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.runs import checkpoint_dataset, run_from_checkpoint
from ppipe.config.settings import Settings
from ppipe.design import optimize, review
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.plug_shapes.base import Start
from ppipe.study.tasks import task_of


def task(settings):
    mesh = wedge(2.0, layout="annular")
    start = Start(design_dataset(mesh.baseline), mesh)
    return task_of(settings, mesh, design_named("tracking"), StudyInputs(), start=start)


def test_it_adds_the_peak_between_two_frequencies_and_takes_off_most_of_the_meshs_error():
    level = task(Settings(objective={"tracking": "level"}))
    start, dense = np.zeros(level.problem.count), level.problem
    sparse = replace(dense, frequencies=dense.frequencies[::48])
    before, truth = sparse.evaluate(start), dense.evaluate(start).deviation_db
    after = review.revised(sparse, review.review(before)).evaluate(start)
    assert before.deviation_db < truth - 0.3 < after.deviation_db - 0.15

    exact = body_fitted_baseline(dense.shape.scenarios.wedge.layout, sparse.frequencies).pressure
    kept = np.isin(after.problem.frequencies, sparse.frequencies)
    levels = abs(before.readings[0].pressure), abs(after.readings[0].pressure[kept])
    plain, corrected = (abs(np.log(level / abs(exact))).max() for level in levels)
    assert corrected < 0.6 * plain


@pytest.mark.parametrize(("method", "robust"), [("gauss_newton", True), ("lbfgs", False)])
def test_a_run_that_is_cut_at_a_review_ends_as_an_unbroken_one(method, robust, monkeypatch):
    monkeypatch.setattr(optimize, "_LENGTHS", (2,))
    monkeypatch.setattr(review, "FIRST_STEPS", 10)

    def run(budget, earlier=None):
        optimizer = {"max_evaluations": budget, "method": method}
        given = {
            "objective": {"robust": robust, "tracking": "level"},
            "tolerances": {"chamber_mm": 0},
        }
        settings = Settings(optimizer=optimizer, **given)
        stored = earlier and run_from_checkpoint(checkpoint_dataset(earlier))
        return task(settings).run(settings, stored).run

    whole, pieces = run(6), run(6, run(4, run(3)))
    assert whole.round_starts == pieces.round_starts == [2, 4]
    np.testing.assert_array_equal(whole.best, pieces.best)


def test_a_given_worst_weight_sets_the_norm_of_a_robust_design():
    for given, orders in (({"worst_weight": 0}, {2}), ({"worst_weight": 3}, {8})):
        assert set(task(Settings(objective={"robust": True, **given})).rounds.orders) == orders
    assert task(Settings(objective={"robust": True})).rounds.orders == (3, 8, 24)
