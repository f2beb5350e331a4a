from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from coarse_plugs import DRIVER, coarse_wedge, wavy

from ppipe.acoustics.air import Air
from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.acoustics.method import Method
from ppipe.acoustics.ports import OUTLET, PISTON, Ports
from ppipe.acoustics.two_port import input_state, plane_wave_impedance, plug_two_port
from ppipe.geometry.layouts import LAYOUTS
from ppipe.geometry.meshing import mesh_wedge

FREQUENCIES = np.geomspace(500, 15000, 9)
AIR, LENGTH = Air(), DRIVER.waveguide_length
layouts = pytest.mark.parametrize("layout", [("radial", 32), ("annular", 3)])


def solve(wedge, phi, air):
    solution = Helmholtz(wedge, wedge.copies, air, Method(tolerance=1e-8)).solve(phi, FREQUENCIES)
    readings, length = solution.readings, wedge.layout.driver.waveguide_length
    return readings, plug_two_port(
        air, FREQUENCIES, readings.ports, solution.fields.readings, length
    )


@cache
def wavy_plug(layout, air=AIR):
    wedge = coarse_wedge(*layout)
    return solve(wedge, wavy(wedge, 1e-4), air)


def power_gains(readings, transfer):
    """The scattering matrix's singular values: outgoing over incoming waves."""
    (a, b), (c, d) = transfer.transpose(1, 2, 0)
    impedance = np.moveaxis(np.array([[a, a * d - b * c], [np.ones_like(a), d]]) / c, -1, 0)
    impedance /= plane_wave_impedance(AIR, readings.ports.exit_area)
    scattering = (impedance - np.eye(2)) @ np.linalg.inv(impedance + np.eye(2))
    return np.linalg.svd(scattering, compute_uv=False)


@layouts
def test_a_plug_is_reciprocal(layout):
    assert np.linalg.det(wavy_plug(layout)[1]) == pytest.approx(1, abs=1e-6)


@layouts
def test_a_plug_absorbs_power_from_every_wave_and_none_without_losses(layout):
    assert power_gains(*wavy_plug(layout)).max() < 1
    lossless = power_gains(*wavy_plug(layout, AIR.lossless()))
    assert lossless == pytest.approx(1, abs=1e-6)


@layouts
def test_a_matched_tube_gives_back_the_plain_response(layout):
    readings, transfer = wavy_plug(layout)
    ports = readings.ports
    tube = np.full(FREQUENCIES.shape, plane_wave_impedance(AIR, ports.exit_area))
    throat = (
        tube * ports.diaphragm_area / (2j * np.pi * FREQUENCIES) / input_state(transfer, tube)[1]
    )
    outlet = throat * np.exp(-1j * AIR.wavenumber(FREQUENCIES) * LENGTH)
    assert outlet == pytest.approx(readings.pressure, rel=1e-9)


def test_a_piston_on_the_bare_waveguide_has_no_plug():
    area, kl = DRIVER.exit_area, AIR.wavenumber(FREQUENCIES) * LENGTH
    across, at_outlet = np.exp(-1j * kl), np.cos(kl) * np.exp(-1j * kl)
    impedance = np.array([[np.ones_like(across), across], [across, at_outlet]]).transpose(2, 0, 1)
    tube = plane_wave_impedance(AIR, area)
    # The piston reads a force and is accelerated; the outlet reads a pressure.
    scales = np.outer([area, 1], [area, 1 / AIR.density]) / (
        2j * np.pi * FREQUENCIES[:, None, None]
    )
    ports = Ports({PISTON: 1, OUTLET: 1}, area, area, np.zeros(1))
    transfer = plug_two_port(AIR, FREQUENCIES, ports, tube * impedance * scales, LENGTH)
    np.testing.assert_allclose(transfer / [[1, tube], [1 / tube, 1]] - np.eye(2), 0, atol=1e-12)


def test_the_two_port_does_not_depend_on_the_length_of_the_simulated_waveguide():
    short = coarse_wedge("radial", 32)
    layout = LAYOUTS["radial"](replace(DRIVER, waveguide_length=1.5 * LENGTH), short.layout.slits)
    tube = plane_wave_impedance(AIR, DRIVER.exit_area)
    first, second = (
        solve(wedge, wedge.baseline, AIR)[1] / [[1, tube], [1 / tube, 1]]
        for wedge in (short, mesh_wedge(layout, short.size))
    )
    change = np.linalg.norm(first - second, axis=(1, 2)) / np.linalg.norm(first, axis=(1, 2))
    assert change.max() < 2e-3
