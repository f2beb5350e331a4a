"""The baseline's response against other solvers and against physics."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.verification import responses
from benchmarks.verification.axisymmetric import body_fitted_response
from benchmarks.verification.plugs import (
    BAND,
    largest_db,
    largest_degrees,
    largest_relative,
    rough_design,
    solver,
    wedge,
)
from benchmarks.verification.responses import baseline_pressure, reference
from benchmarks.verification.sections import split_along_wall
from ppipe.acoustics.air import Air
from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.acoustics.method import Method
from ppipe.config.settings import Settings
from ppipe.geometry.level_set import usable_level_set

FULL_SIZE = Settings().mesh.size_mm


@pytest.mark.parametrize(("model", "size"), [("lossy", FULL_SIZE), ("all_walls", 0.8)])
def test_the_lossy_baseline_matches_the_reference(model, size):
    pressure = baseline_pressure(wedge(size), model)
    assert largest_db(pressure, reference(model)) < 0.3
    assert largest_degrees(pressure, reference(model)) < 3


def test_the_lossless_baseline_matches_the_reference_but_for_its_sharp_peaks():
    pressure, expected = baseline_pressure(wedge(FULL_SIZE), "lossless"), reference("lossless")
    assert np.linalg.norm(pressure - expected) < 0.1 * np.linalg.norm(expected)


def test_lining_all_walls_changes_the_response_as_it_does_in_the_reference():
    # The change is smaller than the mesh's error, so the test above cannot see it.
    change = baseline_pressure(wedge(0.8), "all_walls") - baseline_pressure(wedge(0.8))
    expected = reference("all_walls") - reference("lossy")
    assert np.linalg.norm(change - expected) < 0.05 * np.linalg.norm(expected)


@pytest.mark.parametrize("slits", [1, 3, 5])
def test_the_annular_baseline_matches_a_body_fitted_axisymmetric_model(slits):
    mesh, band = wedge(1.5, layout="annular", slits=slits), BAND[::4]
    expected = responses.body_fitted_baseline(mesh.layout, band).pressure
    pressure = baseline_pressure(mesh, frequencies=band)
    assert largest_db(pressure, expected) < 0.2
    assert largest_degrees(pressure, expected) < 1.5


@pytest.mark.parametrize("walls", ["paper", "all"])
def test_a_wavy_annular_design_matches_the_body_fitted_model_of_its_wall(walls):
    mesh, band = wedge(1.0, layout="annular"), BAND[::8]
    phi = usable_level_set(mesh, rough_design(mesh, 0, 1e-4))
    section, driver = split_along_wall(mesh, phi), mesh.layout.driver
    expected = body_fitted_response(section, driver, Air(), band, 3, walls == "all").pressure
    pressure = solver(mesh, losses={"walls": walls}).solve(phi, band).readings.pressure
    assert largest_db(pressure, expected) < 0.2
    assert largest_db(baseline_pressure(mesh, frequencies=band), expected) > 0.5


@pytest.mark.parametrize("layout", ["radial", "annular"])
def test_at_low_frequency_the_response_tends_to_the_lumped_model(layout):
    distance = responses.lumped_distance(wedge(2.0, layout=layout), np.array([10.0, 20, 40, 80]))
    assert distance[0] < 0.01
    assert distance[1:] / distance[:-1] == pytest.approx(2, abs=0.05)


def test_the_response_does_not_depend_on_the_unit_of_length():
    assert responses.unit_dependence(wedge(2.0), rough_design(wedge(2.0), 0)) < 1e-9


def test_only_the_level_sets_zeros_matter_and_only_in_the_design_region():
    mesh, band = wedge(2.0), BAND[::17]
    phi, helmholtz = rough_design(mesh, 0), solver(mesh, solver={"tolerance": 1e-8})
    other = np.where(mesh.design_nodes, 1e6 * phi, np.nan)
    pressures = (helmholtz.solve(level_set, band).readings.pressure for level_set in (phi, other))
    assert largest_relative(*pressures) < 1e-9


def test_the_ports_are_reciprocal_and_passive_above_the_cutoff_too():
    mesh, band = wedge(2.0), np.geomspace(3000, 24000, 5)
    helmholtz = solver(mesh, solver={"method": "direct"})
    solution, count = helmholtz.solve(rough_design(mesh, 1), band), helmholtz.ports.count
    each = solution.systems.with_sources(*np.tile(np.eye(count)[:, None], (1, len(band), 1)))
    impedance = 1j * solution.cavity.solve(each).readings
    np.testing.assert_allclose(impedance, impedance.mT, atol=1e-10 * abs(impedance).max())
    assert np.linalg.eigvalsh(impedance.real).min() > -1e-12 * abs(impedance).max()


@pytest.mark.parametrize("geometry", [{"layout": "annular"}, {"slits": 4}], ids=str)
def test_the_waveguides_length_does_not_change_the_level_at_any_frequency(geometry):
    band, size = np.linspace(12000, 20000, 17), 0.6 if "layout" in geometry else 1.3
    short, long = (
        baseline_pressure(wedge(size, waveguide_length_mm=length, **geometry), frequencies=band)
        for length in (3, 12)
    )
    assert abs(abs(short) - abs(long)).max() < 0.01 * abs(long).max()


def test_tying_an_annular_wedges_two_sides_leaves_a_third_of_the_unknowns_and_the_response():
    mesh, band = wedge(1.0, layout="annular"), BAND[::8]
    apart = replace(mesh, independent=np.arange(len(mesh.points)))
    untied = Helmholtz(apart, mesh.copies, Air(), Method())
    ours, plain = (each.solve(rough_design(mesh, 0, 1e-4), band) for each in (solver(mesh), untied))
    assert ours.cavity.domain.size < 0.4 * plain.cavity.domain.size
    assert largest_db(ours.readings.pressure, plain.readings.pressure) < 0.01
