import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros

from benchmarks.verification import driver44, horns
from benchmarks.verification.horns import AIR, BAND, EXIT, RHO_C
from ppipe.attached.horn import walls
from ppipe.attached.horn.radiation import Radiation
from ppipe.attached.horn.reduction import solve_horn
from ppipe.attached.horn.region import HornRegion


def test_a_horn_of_no_length_is_rayleighs_piston():
    assert max(horns.piston_errors()) < 2e-4


def test_a_slender_horn_obeys_websters_equation():
    assert horns.webster_error("conical") < 0.01


def test_a_step_outward_adds_the_mass_that_the_tubes_modes_give():
    assert horns.step_error(1.1) < 1e-4


def test_a_step_inward_keeps_the_flow_and_adds_karals_mass():
    band, ratio = np.array([300.0]), 0.9
    tube = walls.conical(ratio * EXIT, ratio * EXIT, 0.04)
    stepped, plain = (solve_horn(AIR, tube, radius, 300) for radius in (EXIT, ratio * EXIT))
    # A plane wave in a tube as wide as the exit, which takes the other modes away.
    admittance = stepped.admittance(band)[0] + np.diag([0, *jn_zeros(1, 7) / EXIT])
    added = (
        np.linalg.inv(admittance)[0, 0] * ratio**2 - np.linalg.inv(plain.admittance(band)[0])[0, 0]
    )
    roots = jn_zeros(1, 400)
    flat_flow = 4 * EXIT * (j1(ratio * roots) ** 2 / (roots**3 * j0(roots) ** 2)).sum()
    # A flat flow through the opening has more mass than the true one.
    assert 0.5 * flat_flow < added.real < flat_flow
    assert abs(added.imag) < 1e-3 * flat_flow
    assert horns.power_error(stepped, band) < 1e-6


def test_all_the_power_through_the_throat_reaches_the_far_field():
    assert horns.power_error(horns.waveguide()) < 1e-6


def test_a_mode_that_dies_within_a_tube_sees_an_endless_one():
    throat, band = solve_horn(AIR, walls.conical(EXIT, EXIT, 0.05), EXIT, 5e3), np.array([50, 5e3])
    decay = np.sqrt((jn_zeros(1, 7) / EXIT) ** 2 - AIR.wavenumber(band)[:, None] ** 2)
    found = throat.admittance(band)[:, 1:, 1:]
    assert found == pytest.approx(decay[:, None] * np.eye(7), abs=1e-3 * decay.max())


def test_the_oblate_wall_and_its_rounding_are_the_reference_profile():
    table = np.loadtxt(driver44.HORN_FILE, delimiter=",", skiprows=2, encoding="utf-8") / 1e3
    assert horns.WAVEGUIDE[-1] == pytest.approx(table[-1, ::-1], abs=1e-6)
    assert np.interp(table[:, 1], *horns.WAVEGUIDE.T) == pytest.approx(table[:, 0], abs=6e-6)


def test_a_long_table_of_rounded_numbers_needs_few_corners():
    z = np.linspace(0, 0.2, 4001)
    wall = np.column_stack([EXIT * np.exp(10 * z), z]).round(5)
    assert len(HornRegion(wall, EXIT, 366).outline[0]) < 400


def test_a_pistons_directivity_index_and_beamwidth_are_the_closed_forms():
    piston = horns.fed_by_piston(horns.baffled_piston())
    ka = AIR.wavenumber(BAND) * piston.throat.exit_radius
    index = 10 * np.log10(ka**2 / (1 - j1(2 * ka) / ka))
    assert piston.directivity_index == pytest.approx(index, abs=1e-3)
    edge = brentq(lambda x: 2 * j1(x) / x - 10 ** (-6 / 20), 1, 3)
    width = 2 * np.degrees(np.arcsin(np.minimum(edge / ka, 1)))
    assert piston.beamwidth == pytest.approx(width, abs=0.05)
    power = piston.amplitudes[:, 0].real * np.pi * piston.throat.exit_radius**2
    level = 10 * np.log10(power * RHO_C / (4 * np.pi) / 20e-6**2)
    assert piston.power_response == pytest.approx(level, abs=1e-6)


def test_the_velocity_over_the_exit_is_the_one_that_drives_it():
    throat, band, edges = horns.waveguide(), np.array([9e3]), np.linspace(0, EXIT, 201)
    slopes = 2j * np.pi * band * AIR.density * np.array([1, 0, 0.5j, 0, 0, 0, 0, 0])
    radiation = Radiation(throat, band, np.linalg.solve(throat.admittance(band)[0], slopes)[None])
    root, middles = jn_zeros(1, 2)[1], (edges[1:] + edges[:-1]) / 2
    expected = 1 + 0.5j * j0(root * middles / EXIT) / abs(j0(root))
    assert radiation.ring_velocities(edges)[0] == pytest.approx(expected, abs=1e-3)


def test_no_resonance_of_a_long_tube_is_lost_in_a_wide_band():
    band = np.linspace(20, 1500, 300)
    wide, narrow = (
        horns.fed_by_piston(solve_horn(AIR, walls.conical(EXIT, EXIT, 0.8), EXIT, top), band)
        for top in (20e3, 5e3)
    )
    assert wide.power_response == pytest.approx(narrow.power_response, abs=0.1)
