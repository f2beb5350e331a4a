"""The gradient of the whole chain, through the Poisson map."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

import ppipe
from benchmarks.verification.derivatives import TIGHT, problem
from benchmarks.verification.plugs import wedge
from ppipe.config.settings import Settings
from ppipe.design.objectives.outlet import Power
from ppipe.design.optimize import optimize
from ppipe.design.scenarios import NOMINAL
from ppipe.design.taylor import taylor_test
from ppipe.errors import ShapeError
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of

FEW = {"optimization": 5}


def assert_exact_gradient(design_problem):
    frequencies = design_problem.frequencies
    few = frequencies[:: max(len(frequencies) // 2 - 1, 1)]
    test = taylor_test(replace(design_problem, frequencies=few))
    assert test.orders == pytest.approx(2, abs=0.1)
    assert test.difference_error < 1e-6


@pytest.mark.parametrize("lossy", [True, False], ids=["lossy", "lossless"])
@pytest.mark.parametrize("design", ["power", "tracking"])
def test_the_papers_objectives_pass_the_taylor_test(design, lossy):
    assert_exact_gradient(problem(wedge(2.0), design, lossy, frequencies=FEW))


@pytest.mark.parametrize(
    "sections",
    [
        {"objective": {"tracking": "level", "worst_weight": 2}, "losses": {"walls": "all"}},
        {"objective": {"wavefront_weight": 3}},
        {"objective": {"tikhonov": 1}, "target": {"delay": "geometric"}},
    ],
    ids=["level", "wavefront", "tikhonov"],
)
def test_the_further_terms_pass_it_too(sections):
    assert_exact_gradient(problem(wedge(2.0), "tracking", frequencies=FEW, **sections))


def test_so_does_an_annular_plug_with_limits():
    mesh, limits = wedge(2.0, layout="annular"), {"min_wall_mm": 0.5, "min_gap_mm": 0.5}
    given = {"manufacturing": limits, "optimizer": {"shape": "level_set"}}
    assert_exact_gradient(problem(mesh, "tracking", frequencies=FEW, **given))


@pytest.mark.parametrize("goal", ["target", "smooth"])
def test_so_do_fins_of_splines_within_their_tolerances(goal):
    given = {"objective": {"goal": goal, "robust": True}, "optimizer": {"shape": "splines"}}
    fins = problem(wedge(2.0, slits=12), "system", **given)
    test = taylor_test(replace(fins, frequencies=fins.frequencies[::13]), spread=0.1)
    assert test.orders == pytest.approx(2, abs=0.1)
    assert test.difference_error < 1e-6


def test_the_dense_jacobian_is_the_factored_one():
    robust = problem(wedge(3.0), "system", objective={"robust": True})
    found = replace(robust, frequencies=robust.frequencies[::4]).evaluate(np.zeros(robust.count))
    np.testing.assert_allclose(found.dense_jacobian, found.jacobian.dense(), atol=1e-9)


@pytest.mark.parametrize(
    ("layout", "design", "tracking"),
    [
        ({"slits": 12}, "tracking", "pressure"),
        ({"layout": "annular"}, "tracking", "level"),
        ({"slits": 12}, "system", "level"),
    ],
    ids=str,
)
def test_so_does_a_robust_design_with_the_meshs_error_taken_off(layout, design, tracking):
    objective, band = {"robust": True, "tracking": tracking}, {"max_hz": 20000}
    robust = problem(wedge(2.0, **layout), design, objective=objective, frequencies=band)
    assert len(robust.scenarios) == 5
    assert_exact_gradient(replace(robust, mesh_gains=1.02))


@pytest.mark.parametrize("layout", [{"slits": 12}, {"layout": "annular"}], ids=str)
def test_so_does_a_robust_design_with_a_flexible_dome_and_a_horn_that_is_a_field(layout):
    model = ppipe.Model(
        geometry=layout,
        mesh={"size_mm": 2},
        solver=TIGHT,
        diaphragm={"material": "titanium", "thickness_um": 30},
        load={"kind": "oblate", "length_mm": 30},
        system={"level": "window", "max_hz": 15000},
        objective={"robust": True, "polar_weight": 0.5},
    )
    robust = model._task("system", True).problem
    assert len(robust.scenarios) == 7
    assert_exact_gradient(robust)


def test_so_do_the_limits_on_the_phase_spread_and_the_group_delay():
    robust = problem(wedge(2.0, layout="annular"), "system", objective={"robust": True})
    strict = [replace(term, limit=term.limit / 20) for term in robust.terms]
    free, limited = (replace(robust, scenarios=[NOMINAL], terms=terms) for terms in ([], strict))
    start = np.zeros(robust.count)
    for term in strict:
        assert replace(free, terms=[term]).evaluate(start).value > 2 * free.evaluate(start).value
    assert_exact_gradient(limited)


def test_the_number_of_threads_changes_no_bit():
    robust = problem(wedge(3.0), "system", objective={"robust": True})
    robust = replace(robust, frequencies=robust.frequencies[::24])
    variables = np.random.default_rng(0).normal(0, 0.1, robust.count)
    one, two = (replace(robust, threads=n).evaluate(variables).gradient for n in (1, 2))
    np.testing.assert_array_equal(one, two)


def test_the_taylor_test_exposes_a_gradient_that_is_one_percent_off():
    class Wrong(Power):
        def __call__(self, scenarios):
            right = super().__call__(scenarios)
            return right._replace(slopes=1.01 * right.slopes)

    right = problem(wedge(2.0), "power", frequencies=FEW)
    test = taylor_test(replace(right, objective=Wrong(right.objective.target)))
    assert test.orders.max() < 1.2
    assert test.difference_error == pytest.approx(0.01, rel=0.02)


def test_the_jacobian_matches_differences_of_the_residuals():
    level = problem(wedge(2.0), "tracking", frequencies=FEW, objective={"tracking": "level"})
    start, step = np.random.default_rng(0).normal(0, [[0.1], [1e-6]], (2, level.count))
    ahead, behind = (level.evaluate(start + s).residuals for s in (step, -step))
    expected = (ahead - behind) / 2
    found = level.evaluate(start).jacobian.dense() @ step
    np.testing.assert_allclose(found, expected, atol=1e-6 * abs(expected).max())


def test_the_wavefront_term_starts_at_its_weight_times_the_objective():
    plain, weighted = (
        problem(wedge(2.0), "power", frequencies=FEW, objective={"wavefront_weight": weight})
        for weight in (0, 3)
    )
    start = np.zeros(plain.count)
    assert weighted.evaluate(start).value == pytest.approx(4 * plain.evaluate(start).value)


def test_the_wavefront_terms_memory_grows_with_the_frequencies_and_not_with_their_square():
    def peak(count):
        settings = Settings(frequencies=FEW, objective={"wavefront_weight": 1})
        few = task_of(settings, wedge(3.0), design_named("tracking"), StudyInputs()).problem
        weighted = replace(few, frequencies=np.geomspace(3750, 15000, count))
        tracemalloc.start()
        optimize(weighted, "gauss_newton", 1, 0.0)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(2000) < 2 * peak(1000) < 1.5e9


def test_an_objective_that_is_not_finite_is_refused():
    class Broken(Power):
        def __call__(self, scenarios):
            right = super().__call__(scenarios)
            return right._replace(values=np.nan * right.values)

    right = problem(wedge(2.0), "power", frequencies=FEW)
    with pytest.raises(ShapeError, match="not finite"):
        replace(right, objective=Broken(right.objective.target)).evaluate(np.zeros(right.count))
