import pytest

from ppipe.design.optimize import optimize
from ppipe.geometry.meshing import mesh_wedge
from ppipe.study.checking.validation import load_study
from ppipe.study.commands import init_study
from ppipe.study.designs import design_named
from ppipe.study.geometry import layout_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of
from ppipe.units import MM


@pytest.mark.parametrize("preset", ["paper", "1inch", "1.4inch", "2inch"])
def test_each_radial_preset_improves_on_its_baseline_in_a_few_coarse_steps(tmp_path, preset):
    settings = load_study(init_study(tmp_path, preset), {"frequencies.optimization": 12}).settings
    wedge = mesh_wedge(layout_of(settings), 3.5 * settings.mesh.size_mm * MM)
    problem = task_of(settings, wedge, design_named("tracking"), StudyInputs()).problem
    run = optimize(problem, "gauss_newton", 8, 0.0).run
    baseline, best = run.trials[0], run.last_accepted
    assert best.objective < 0.7 * baseline.objective
    assert best.deviation_db < baseline.deviation_db
