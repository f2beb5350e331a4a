"""Radial fins whose flank is a spline."""

import numpy as np
import pytest

import ppipe
from ppipe.artifacts.splines import stored_flank
from ppipe.design.feasible import nearest_within
from ppipe.errors import PpipeError
from ppipe.geometry.fins.flank import Flank
from ppipe.solid.inspection import wall_and_gap

LIMITS = {"min_wall_mm": 0.5, "min_gap_mm": 0.5, "taper_mm": 3}
STUDY = {
    "geometry": {"slits": 12},
    "mesh": {"size_mm": 1.6, "max_refined_cells": 0},
    "frequencies": {"min_hz": 4000, "max_hz": 11000, "optimization": 5},
    "manufacturing": LIMITS,
}
MOTOR = {"bl_tm": 7.5, "re_ohm": 6.3, "mms_g": 0.8, "cms_um_per_n": 30, "rms_kg_per_s": 3}
SMOOTH = {**STUDY, "motor": MOTOR, "designs": ["system"], "objective": {"goal": "smooth"}}


@pytest.fixture(scope="module")
def fins():
    return ppipe.Model(**STUDY)._task("tracking", True).problem.shape


def test_the_straight_flank_is_the_baseline(fins):
    wedge = fins.scenarios.wedge
    points = wedge.points[wedge.design_nodes]
    straight = Flank.straight(wedge.layout, *fins.base.shares.shape)
    np.testing.assert_allclose(straight.level_set(points), wedge.layout.baseline(points), atol=1e-8)


def test_the_slopes_of_the_margins_are_those_of_differences(fins):
    at, step = np.random.default_rng(0).standard_normal((2, fins.count)) * [[0.05], [1e-6]]
    change = (fins.margins(at + step) - fins.margins(at - step)) / 2
    np.testing.assert_allclose(fins.margin_slopes(at) @ step, change, atol=1e-11)


@pytest.mark.parametrize("seed", range(3))
def test_a_wild_flank_within_its_margins_keeps_the_limits_by_the_ruler(fins, seed):
    wild = np.random.default_rng(seed).standard_normal(fins.count)
    found = nearest_within(fins, 0.4 * wild)
    assert np.corrcoef(found, wild)[0, 1] > 0.3
    assert min(wall_and_gap(fins.scenarios.wedge, fins.design(found).phi, 3e-3)) >= 0.5


@pytest.mark.parametrize(("study", "objective"), [(STUDY, "tracking"), (SMOOTH, "system")])
def test_the_gradient_is_exact(study, objective):
    test = ppipe.taylor_test(ppipe.Model(**study), objective)
    assert test.order == pytest.approx(2, abs=0.1)
    assert test.difference_error < 1e-5


def test_a_smooth_design_has_draft_and_is_a_function_of_what_it_stores():
    model = ppipe.Model(**SMOOTH, optimizer={"max_evaluations": 6})
    design, wedge = model.optimize("system"), model._wedge
    assert design["deviation_db"][design["accepted"] > 0][-1] < design["deviation_db"][0] / 2
    flank, free = stored_flank(design, wedge.layout), wedge.design_nodes & ~wedge.held_nodes
    np.testing.assert_allclose(design["phi"][free], flank.level_set(wedge.points[free]), atol=1e-10)
    for radius in (0.011, 0.0125):  # lines along the axis, from the face to the exit
        heights = np.linspace(0.003, wedge.layout.driver.plug_length, 60)
        angles = flank.angles(np.column_stack([np.full(60, radius), heights]))
        undercut = radius * (np.maximum.accumulate(angles) - angles).max()
        assert undercut < 5e-6  # between the points at which draft is asked


def test_limits_with_no_room_refuse_splines_by_name_and_otherwise_say_what_is_done():
    tight = {**STUDY, "manufacturing": {**LIMITS, "min_wall_mm": 2.2, "taper_mm": 0.5}}
    with pytest.raises(PpipeError, match=r"no room for 12 smooth fins.*fewer geometry\.slits"):
        ppipe.Model(**tight, optimizer={"shape": "splines"})
    assert any("A level set is optimized" in text for text in ppipe.Model(**tight).warnings)
