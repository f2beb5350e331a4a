"""A study from before there were splines gets rings of them, and keeps its entrances and mesh."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from spline_rings import sections

import ppipe
from ppipe.artifacts.splines import exact_level_set, stored_section
from ppipe.design.feasible import nearest_within
from ppipe.geometry.rings.outlines import mesh_of_section
from ppipe.solid.inspection import simulated_air_volume, wall_and_gap
from ppipe.units import level_db

TARGET = {"objective": {"goal": "target", "robust": False}, "mesh": {"size_mm": 0.7}}


@pytest.fixture(scope="module")
def model():
    return ppipe.Model(**sections(**TARGET, optimizer={"max_evaluations": 8}))


@pytest.fixture(scope="module")
def design(model):
    return model.optimize("system")


def test_the_entrances_stay_and_phi_is_on_the_studys_mesh(model, design):
    wedge = model._wedge
    lips = stored_section(design, wedge.layout.driver).controls[0, :, 0]
    np.testing.assert_allclose(
        lips, wedge.layout.driver.on_face(wedge.layout.edges.ravel()), atol=1e-7
    )
    assert design["phi"].size == model.mesh().sizes["node"]
    assert design["deviation_db"][design["accepted"] > 0][-1] < design["deviation_db"][0] / 2


def test_that_phi_holds_the_rings_better_than_their_distance_at_its_nodes(model, design):
    wedge, phi = model._wedge, design["phi"].values
    own, exact = exact_level_set(design, wedge, phi)
    assert simulated_air_volume(wedge, phi) == pytest.approx(
        simulated_air_volume(own, exact), rel=0.003
    )
    sampled = np.where(wedge.held_nodes, wedge.baseline, own.layout.baseline(wedge.points))
    truth = model.sweep(design).pressure
    fitted, plain = (
        abs(model.sweep(model.baseline().assign(phi=("node", each))).pressure / truth - 1).mean()
        for each in (phi, wedge.tied(sampled))
    )
    assert fitted < 0.7 * plain


def test_the_optimizers_mesh_follows_the_bends_of_its_walls(model, monkeypatch):
    problem = model._task("system", True).problem
    rings = problem.shape
    wild = nearest_within(rings, 0.3 * np.random.default_rng(0).standard_normal(rings.count))

    def level(order):
        own = replace(rings.fitted_to(wild), solver_for=partial(rings.solver_for, order=order))
        return level_db(replace(problem, shape=own).evaluate(wild).readings[0].pressure)

    fine, usual = level(6), level(3)
    monkeypatch.setattr("ppipe.study.fitted.DEGREE", 99)  # as few elements as smooth rings have
    assert abs(usual - fine).max() < abs(level(3) - fine).max() / 3


def test_the_gradient_is_exact():
    test = ppipe.taylor_test(ppipe.Model(Path(__file__).parents[1] / "released" / "annular.yaml"))
    assert test.order == pytest.approx(2, abs=0.1)


def test_a_study_without_limits_that_only_judges_them_leaves_them_splines(model, design, tmp_path):
    (tmp_path / "system").mkdir()
    ppipe.save(model.mesh(), tmp_path / "mesh.nc")
    ppipe.save(design, tmp_path / "system" / "design.nc")
    start = {"start": str(tmp_path / "system"), "max_evaluations": 0}
    judged = ppipe.Model(**sections(**TARGET, optimizer=start) | {"manufacturing": {}})
    for name in ("wall_controls", "phi"):
        np.testing.assert_allclose(judged.optimize("system")[name], design[name], atol=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_wild_rings_within_their_margins_keep_the_limits_by_the_ruler(model, seed):
    rings = model._task("system", True).problem.shape
    wild = 0.3 * np.random.default_rng(seed).standard_normal(rings.count)
    own = mesh_of_section(rings.section(nearest_within(rings, wild)), 1e-3)
    assert min(wall_and_gap(own, own.baseline, 0.0)) >= 0.5
