"""The design problem that a study's settings describe."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from ppipe.config.settings import Settings
from ppipe.design.level_set_map import LevelSetMap
from ppipe.design.objectives.base import Objective
from ppipe.design.objectives.wavefront import WithWavefront
from ppipe.design.problem import DesignProblem
from ppipe.geometry.driver import Driver
from ppipe.geometry.wedge import Wedge
from ppipe.study.bands import optimization_frequencies
from ppipe.study.designs import design_named
from ppipe.study.geometry import limits_of
from ppipe.study.solver import helmholtz_of


def named_problem(
    settings: Settings, wedge: Wedge, design: str, user_files: Mapping[str, Path]
) -> DesignProblem:
    objective = named_objective(settings, wedge.layout.driver, design, user_files)
    return design_problem(settings, wedge, objective, design_named(design).lossy)


def design_problem(
    settings: Settings, wedge: Wedge, objective: Objective, lossy: bool
) -> DesignProblem:
    helmholtz = helmholtz_of(settings, wedge, lossy)
    frequencies = optimization_frequencies(settings)
    level_sets = LevelSetMap(wedge, limits_of(settings))
    problem = DesignProblem(
        helmholtz, level_sets, objective, frequencies, settings.objective.tikhonov
    )
    if weight := settings.objective.wavefront_weight:
        start = problem.evaluate(np.zeros(problem.count)).solution.ports
        return replace(problem, objective=WithWavefront.balanced(objective, weight, start))
    return problem


def named_objective(
    settings: Settings, driver: Driver, design: str, user_files: Mapping[str, Path]
) -> Objective:
    objective = design_named(design).objective
    assert objective is not None
    return objective(settings, driver, user_files)
