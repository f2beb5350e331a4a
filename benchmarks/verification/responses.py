"""Checks of a plug's whole response."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.verification.axisymmetric import body_fitted_response
from benchmarks.verification.plugs import BAND, largest_relative, solver
from benchmarks.verification.sections import straight_channels
from ppipe.acoustics.air import Air
from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.acoustics.lumped import lumped_pressure
from ppipe.acoustics.ports import OUTLET, PISTON
from ppipe.acoustics.power import power_shares

MODELS = {"lossless": {"lossy": False}, "lossy": {}, "all_walls": {"losses": {"walls": "all"}}}
WIDE_BAND = np.geomspace(500, 20000, 200)


def reference(model):
    """The paper's baseline over `BAND`, from NGSolve at order 4 on a curved, body-fitted mesh."""
    path = Path(__file__).with_name("baseline_response.csv")
    table = np.genfromtxt(path, delimiter=",", names=True, skip_header=2, encoding="utf-8")
    np.testing.assert_allclose(table["frequency_hz"], BAND, rtol=1e-6)
    return table[f"{model}_re"] + 1j * table[f"{model}_im"]


def baseline_pressure(wedge, model="lossy", frequencies=BAND, **settings):
    helmholtz = solver(wedge, **MODELS[model], **settings)
    return helmholtz.solve(wedge.baseline, frequencies).readings.pressure


def body_fitted_baseline(layout, frequencies, size=0.8e-3, order=2, **options):
    mesh = straight_channels(layout.driver, layout.walls.channels, size)
    return body_fitted_response(mesh, layout.driver, Air(), frequencies, order, **options)


def sweep_error(wedge, phi, frequencies, every, lossy=True):
    """The default sweep against a direct solve at `every` so many frequencies.

    It is the largest relative error in an impedance between the diaphragm and the outlet.
    """
    fast = solver(wedge, lossy).solve(phi, frequencies)
    if fast.cavity.solved_directly:
        raise RuntimeError("The fast sweep fell back on direct solves.")
    direct = solver(wedge, lossy, solver={"method": "direct"}).solve(phi, frequencies[::every])
    ends = [fast.cavity.ports.run(port).start for port in (PISTON, OUTLET)]
    return largest_relative(fast.fields.readings[::every, ends], direct.fields.readings[:, ends])


def power_imbalance(wedge, phi):
    """What the three shares miss of the whole, and how far the radiated one is from a plane wave's.

    The first holds for any Galerkin solution. The second ties the shares to watts.
    """
    helmholtz = solver(wedge)
    solution = helmholtz.solve(phi, BAND)
    shares, readings, air = power_shares(helmholtz, solution), solution.readings, helmholtz.air
    # The air's force times the velocity, of a diaphragm that accelerates by 1 m/s².
    put_in = (readings.at(PISTON)[:, 0] * 1j / (2 * np.pi * BAND)).real
    plane = abs(readings.pressure) ** 2 * readings.ports.exit_area
    plane /= air.density * air.speed_of_sound
    return (
        float(abs(shares.radiated + shares.viscous + shares.thermal - 1).max()),
        float(abs(shares.radiated - plane / put_in)[BAND < 8000].max()),
    )


def lumped_distance(wedge, frequencies):
    """|p/p_lumped − 1| without losses, for the ratio of the diaphragm's area to the exit's."""
    driver = wedge.layout.driver
    ratio = (driver.profile.rim_radius / driver.exit_radius) ** 2
    lumped = lumped_pressure(Air(), frequencies, driver.chamber_depth, ratio)
    return abs(baseline_pressure(wedge, "lossless", frequencies) / lumped - 1)


def unit_dependence(wedge, phi, per_metre=1e3):
    """The change in the response when every length is given in another unit."""
    original = solver(wedge, solver={"tolerance": 1e-8})
    air = replace(
        original.air,
        speed_of_sound=original.air.speed_of_sound * per_metre,
        density=original.air.density / per_metre**3,
        kinematic_viscosity=original.air.kinematic_viscosity * per_metre**2,
    )
    mesh = replace(wedge, points=wedge.points * per_metre)
    rescaled = Helmholtz(mesh, wedge.copies, air, original.method).solve(phi * per_metre, BAND)
    # Pressure over acceleration is a mass over an area.
    return largest_relative(
        rescaled.readings.pressure * per_metre**2, original.solve(phi, BAND).readings.pressure
    )
