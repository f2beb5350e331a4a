import numpy as np
import pytest

from ppipe.acoustics.air import Air
from ppipe.acoustics.lumped import lumped_pressure
from ppipe.attached import webster
from ppipe.attached.drive import Drive
from ppipe.attached.motion import rigid_motion
from ppipe.attached.motor import Motor
from ppipe.attached.plane_load import PlaneLoad
from ppipe.attached.system import System
from ppipe.attached.webster import Horn
from ppipe.geometry.profiles.cap import Cap

AIR, FREQUENCIES = Air(), np.geomspace(200, 20000, 60)
DIAPHRAGM, EXIT = 15e-4, 5e-4
MOTOR = Motor(7.5, 6.3, 1e-4, 0.8e-3, 30e-6, 3.0, 50e-6, 2.83)
HORN = Horn(webster.conical, EXIT, 0.04, 0.25).throat_impedance(AIR, FREQUENCIES)

# Computed by David McBean's Hornresp, for the case exp_midrange_tc2 of wokhouse/viberesp:
# frequency, Ra and Xa over ρc/S, impedance in ohms and degrees, peak excursion in mm.
HORNRESP = np.array(
    [
        [85.443104, 0.000260, 0.217932, 8.182774, 32.550957, 0.331560],
        [232.519632, 0.023990, 0.957397, 48.899070, 22.881907, 0.200376],
        [475.355621, 0.514113, 1.400399, 10.869884, -43.287733, 0.080945],
        [1492.495545, 1.223305, -0.140702, 6.679525, -8.885482, 0.010500],
        [2965.170628, 0.987245, -0.037696, 6.584477, 7.782948, 0.002642],
    ]
)
# The same source's exp_midrange_tc4, which adds chambers: frequency, level at 1 m in a half space,
# efficiency in per cent, impedance in ohms.
WITH_CHAMBERS = np.array(
    [
        [210.368818, 78.548542, 0.249951, 32.981945],
        [272.133877, 105.200465, 48.591470, 19.377401],
        [455.391681, 99.878429, 11.668538, 11.992239],
        [597.582011, 86.445181, 0.376856, 9.037273],
        [854.431043, 83.047633, 0.125859, 7.481478],
    ]
)


def lumped(air, frequencies, motor, load, volume, areas=(DIAPHRAGM, EXIT), ears="throat"):
    motion = rigid_motion(Cap(np.pi / 2, np.sqrt(areas[0] / np.pi) * np.pi / 2))
    plane = PlaneLoad(air, lambda _: load, areas[1], waveguide_length=0.01)
    drive = Drive(air, motor, motion)
    system = System(air, drive, plane, getattr(plane, ears), motion, volume, areas[1])
    return system.respond(system.lumped(frequencies))


def test_with_both_chambers_level_and_efficiency_agree_with_hornresp():
    frequencies, level, efficiency, ohms = WITH_CHAMBERS.T
    air = Air(speed_of_sound=344, density=1.205)
    load = Horn(webster.exponential, 5e-4, 200e-4, 0.5).throat_impedance(air, frequencies)
    motor = Motor(12, 6.5, 1e-4, 8e-3, 5e-5, 3, 2e-3, 2.83)
    found = lumped(air, frequencies, motor, load, 50e-6, (8e-4, 5e-4), "half_space")
    assert found.level == pytest.approx(level, abs=1e-3)
    assert 100 * found.efficiency == pytest.approx(efficiency, rel=1e-4)
    assert np.abs(found.impedance) == pytest.approx(ohms, rel=1e-4)


def test_a_motor_on_an_exponential_horn_agrees_with_hornresp():
    frequencies, resistance, reactance, ohms, degrees, excursion = HORNRESP.T
    air = Air(speed_of_sound=344, density=1.205)
    load = Horn(webster.exponential, 5e-4, 200e-4, 0.5).throat_impedance(air, frequencies)
    motor = Motor(12, 6.5, 1e-4, 8e-3, 5e-5, 3, None, 2.83)
    found = lumped(air, frequencies, motor, load, 0, (8e-4, 5e-4))
    assert load == pytest.approx(resistance + 1j * reactance, abs=1e-4)
    assert np.abs(found.impedance) == pytest.approx(ohms, rel=0.01)
    assert np.angle(found.impedance, deg=True) == pytest.approx(degrees, abs=1)
    assert found.excursion * 1e3 == pytest.approx(excursion, rel=0.01)


def test_the_electrical_power_is_radiated_or_lost_in_the_coil_and_the_suspension():
    found = lumped(AIR, FREQUENCIES, MOTOR, HORN, 1e-6)
    current = MOTOR.voltage / found.impedance
    velocity = found.excursion / np.sqrt(2) * 2 * np.pi * FREQUENCIES
    lost = MOTOR.resistance * np.abs(current) ** 2 + MOTOR.damping * velocity**2
    assert found.radiated_power + lost == pytest.approx(MOTOR.voltage * current.real, rel=1e-10)
    assert found.efficiency == pytest.approx(1 / (1 + lost / found.radiated_power))


def test_the_lumped_driver_in_a_tube_gives_the_papers_pressure_per_acceleration():
    found = lumped(AIR, FREQUENCIES, MOTOR, np.ones_like(HORN), 5e-4 * DIAPHRAGM)
    back_emf = MOTOR.voltage * (1 - MOTOR.coil_impedance(FREQUENCIES) / found.impedance)
    acceleration = 2j * np.pi * FREQUENCIES * back_emf / MOTOR.force_factor
    expected = lumped_pressure(AIR, FREQUENCIES, 5e-4, DIAPHRAGM / EXIT) * acceleration
    assert found.throat_pressure == pytest.approx(expected, rel=1e-9)
    assert found.level == pytest.approx(20 * np.log10(np.abs(expected) / 20e-6))


def test_the_rear_volume_raises_the_resonance_as_in_a_closed_box():
    vas = AIR.density * (AIR.speed_of_sound * DIAPHRAGM) ** 2 * MOTOR.compliance
    free = 1 / (2 * np.pi * np.sqrt(MOTOR.mass * MOTOR.compliance))
    closed = np.array([free * np.sqrt(1 + vas / MOTOR.rear_volume)])
    found = lumped(AIR, closed, MOTOR, np.zeros(1, complex), 0).impedance
    assert found == pytest.approx(MOTOR.coil_impedance(closed) + 7.5**2 / MOTOR.damping)


def test_one_acoustic_watt_in_a_half_space_is_112_db_at_a_metre():
    found = lumped(AIR, FREQUENCIES, MOTOR, HORN, 1e-6, ears="half_space")
    assert found.level - 10 * np.log10(found.radiated_power) == pytest.approx(112.16, abs=0.01)
