"""Compile the solver's kernels once, so that no job of a study has to."""

import numpy as np

from ppipe.config.settings import Settings
from ppipe.geometry.meshing import mesh_wedge
from ppipe.study.designs import design_named
from ppipe.study.geometry import layout_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of

_COARSE = 3e-3


def warm_up() -> None:
    for sections in ({}, {"geometry": {"layout": "annular"}, "optimizer": {"shape": "splines"}}):
        settings = Settings.model_validate(sections)
        wedge = mesh_wedge(layout_of(settings), _COARSE)
        problem = task_of(settings, wedge, design_named("tracking"), StudyInputs()).problem
        assert np.isfinite(problem.evaluate(np.zeros(problem.count)).gradient).all()
