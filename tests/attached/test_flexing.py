import numpy as np
import pytest

from benchmarks.verification import driver44, shells
from ppipe.acoustics.power import power_shares

BAND = np.geomspace(500, 20e3, 40)


@pytest.mark.parametrize(
    ("name", "diaphragm", "size_mm"), [("rigid", {}, 0.25), ("titanium", shells.TITANIUM, 0.39)]
)
def test_the_driver_has_the_level_and_impedance_of_a_body_fitted_solver(name, diaphragm, size_mm):
    found = shells.response(driver44.stored("driver44")["frequency_hz"], size_mm, **diaphragm)
    decibels, share = driver44.tube_errors(found.level, found.impedance, name)
    assert decibels < 0.15
    assert share < 0.001


def test_a_very_stiff_dome_gives_the_rigid_result():
    assert shells.stiff_dome_change(BAND) < 1e-3


@pytest.mark.parametrize("name", shells.FOILS)
def test_twice_the_modes_leave_the_level_as_it_is(name):
    assert shells.twice_the_modes(name, points=60) < 0.02


def test_the_amplifiers_power_goes_to_coil_suspension_foil_walls_and_tube():
    system, helmholtz, solution = shells.solved_driver(BAND, **shells.FOILS["polyimide"])
    found, omega = system.respond(solution.readings), 2 * np.pi * BAND
    motor, motion, moved = system.drive.motor, system.drive.motion, abs(found.displacement)
    current, shares = motor.voltage / found.impedance, power_shares(helmholtz, solution)
    in_coil = motor.resistance * abs(current) ** 2
    in_suspension = motor.damping * (omega * moved[:, 0]) ** 2
    in_foil = omega * motion.loss_factor * (moved**2 @ np.diag(motion.stiffness))
    in_air = found.radiated_power * (1 + (shares.viscous + shares.thermal) / shares.radiated)
    plane = BAND < 16e3  # above that the tube's second mode carries power too
    expected = motor.voltage * current.real - in_coil - in_suspension
    assert (in_foil + in_air)[plane] == pytest.approx(expected[plane], rel=1e-4)
    assert (in_foil > 0.2 * expected).any()
