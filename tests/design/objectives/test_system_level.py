from dataclasses import replace

import numpy as np
import pytest
from coarse_plugs import coarse_wedge

from ppipe.config.settings import Settings
from ppipe.design.taylor import taylor_test
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of

COARSE = {"frequencies": {"min_hz": 2000, "optimization": 5}, "solver": {"tolerance": 1e-9}}


def problem(files, **settings):
    wedge, design = coarse_wedge("radial", 32), design_named("system")
    whole = task_of(Settings(**COARSE, **settings), wedge, design, StudyInputs(files)).problem
    return replace(whole, frequencies=np.geomspace(2000, 15000, 5))


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"load": {"kind": "exponential"}, "system": {"level": "half_space"}},
        {"load": {"kind": "conical"}, "objective": {"worst_weight": 2}},
    ],
)
def test_the_gradient_is_exact_from_the_design_variables_to_the_level(settings):
    found = taylor_test(problem({}, **settings))
    assert found.orders == pytest.approx(2, abs=0.1)
    assert found.difference_error < 1e-6


def test_a_users_curve_and_its_offset_are_the_target(tmp_path):
    (path := tmp_path / "target.frd").write_text("1000 139 0\n20000 120 0\n")
    objective = problem({"target_file": path}, system={"target_offset_db": -2}).objective
    assert objective.target(np.array([2000.0, 15000])) == pytest.approx([136, 123])
