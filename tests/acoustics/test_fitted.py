"""The body-fitted solver against scikit-fem, the cut elements, and itself on a finer mesh."""

import numpy as np
import pytest
from diaphragms import DIAPHRAGMS
from spline_rings import settings_and_rings, strayed

from benchmarks.verification.axisymmetric import body_fitted_response
from benchmarks.verification.sections import split_along_wall
from ppipe.acoustics.rig import bare_rig
from ppipe.acoustics.solution import Solution
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.rings.outlines import mesh_of_section
from ppipe.study.air import air_of
from ppipe.study.fitted import fitted_helmholtz
from ppipe.study.solver import helmholtz_of
from ppipe.units import DB_PER_NEPER, level_db

FREQUENCIES = np.array([2000.0, 6000, 11000])


def pressure(settings, section, order=4):
    helmholtz = fitted_helmholtz(settings, section, None, order=order)
    cavity = helmholtz.cavity(helmholtz.blocks.nodes(section))
    systems = bare_rig(cavity.air).systems(cavity.air, cavity.ports, FREQUENCIES)
    return Solution.of(cavity, FREQUENCIES, systems).readings.pressure


def apart_db(first, second):
    """In level and in phase."""
    return DB_PER_NEPER * abs(np.log(first / second)).max()


@pytest.mark.parametrize("walls", ["paper", "all"])
def test_it_agrees_with_scikit_fem(walls):
    settings, rings = settings_and_rings(losses={"walls": walls})
    section = rings.section(strayed(rings, spread=0.2))
    wedge = mesh_of_section(section, 0.5e-3)
    mesh = split_along_wall(wedge, usable_level_set(wedge, wedge.baseline))
    physics = wedge.layout.driver, air_of(settings), FREQUENCIES
    other = body_fitted_response(mesh, *physics, all_walls=walls == "all")
    assert apart_db(pressure(settings, section, 5), other.pressure) < 0.03


@pytest.mark.parametrize("diaphragm", DIAPHRAGMS)
def test_it_agrees_with_the_cut_elements_for_every_kind_of_diaphragm(diaphragm):
    settings, rings = settings_and_rings(diaphragm)
    section = rings.section(strayed(rings, spread=0.2))
    wedge = mesh_of_section(section, 0.6e-3)
    cut = helmholtz_of(settings, wedge).solve(wedge.baseline, FREQUENCIES).readings.pressure
    ratio = pressure(settings, section) / cut
    assert abs(level_db(ratio)).max() < 0.2  # a run warns of more
    assert abs(np.angle(ratio, deg=True)).max() < 2


def test_its_error_falls_with_the_order():
    settings, rings = settings_and_rings()
    section = rings.section(strayed(rings))
    finest = pressure(settings, section, 8)
    errors = [apart_db(pressure(settings, section, order), finest) for order in (2, 3, 5)]
    assert errors[1] < 0.05
    assert (np.diff(np.log(errors)) < np.log(0.6)).all()
