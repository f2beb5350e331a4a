import numpy as np
import pytest

from benchmarks.verification import driver44, horns
from benchmarks.verification.plugs import wedge
from ppipe.acoustics.ports import EXIT
from ppipe.attached.horn.radiation import Radiation
from ppipe.config.settings import Settings
from ppipe.stages.job import Job
from ppipe.stages.polars import export_polars, polar_results
from ppipe.study.inputs import StudyInputs
from ppipe.study.solver import helmholtz_of
from ppipe.study.system import system_of

ROWS = [0, 9, 18, 27, 33, 39]
MOTOR = {"bl_tm": 7.5, "re_ohm": 6.3, "le_mh": 0.1, "mms_g": 0.8, "cms_um_per_n": 30}


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    """The reference driver on its horn: the stored results, its response, and their folder."""
    motor = {**MOTOR, "rms_kg_per_s": 3, "rear_volume_cm3": 0}
    settings, mesh = Settings(motor=motor), wedge(0.7, **driver44.GEOMETRY)
    band, throat = driver44.stored("horn44")["frequency_hz"][ROWS], horns.waveguide()
    system = system_of(settings, mesh.layout.driver, StudyInputs(throat=throat))
    readings = helmholtz_of(settings, mesh).solve(mesh.baseline, band, system.rig).readings
    plug, piston = (Radiation(throat, band, r.at(EXIT)) for r in (readings, system.lumped(band)))
    results = polar_results(plug, piston, 70e-6).assign_coords(frequency=band)
    folder = tmp_path_factory.mktemp("design")
    outputs = {"polars": folder / "polars", "exit_velocity": folder / "exit.csv"}
    export_polars(Job(settings, outputs=outputs), results, plug, ["Into a,=1+1.csv"])
    return results, plug, system.respond(readings), folder


def test_the_driver_on_its_horn_agrees_with_one_solve_of_the_whole(driver):
    results, _, response, _ = driver
    assert driver44.horn_error(results["polar_level"].values, ROWS) < 0.2
    table = driver44.stored("horn44")[ROWS]
    expected = table["impedance_real"] + 1j * table["impedance_imag"]
    assert response.impedance == pytest.approx(expected, rel=2e-3)


def test_the_piston_differs_from_the_plug_only_where_other_modes_reach_the_far_field(driver):
    own, flat = (driver[0][name].values for name in ("polar_level", "piston_polar_level"))
    differences = np.ptp(own - flat, axis=1)
    assert differences[0] < 0.01 and differences[-1] > 1


def test_each_angle_has_a_file_that_gives_its_pressure_less_one_delay(driver):
    _, plug, _, folder = driver
    delay = 70e-6 + 0.069205 / horns.AIR.speed_of_sound
    assert len(list((folder / "polars").iterdir())) == 19
    for angle in range(0, 91, 5):
        path = folder / "polars" / f"driver hor {angle}.frd"
        band, level, phase = np.loadtxt(path, comments="*").T
        written = 20e-6 * 10 ** (level / 20) * np.exp(1j * np.radians(phase - 360 * band * delay))
        assert written == pytest.approx(plug.pressure(np.array([angle]))[:, 0], rel=1e-3)
        assert f"{delay * 1e6:.2f} us" in path.read_text()


def test_the_exits_table_carries_the_radiated_power_and_keeps_a_files_name_as_text(driver):
    _, _, response, folder = driver
    lines = (folder / "exit.csv").read_text().splitlines()
    assert not any("," in line for line in lines if line.startswith("#"))
    rows = np.genfromtxt([line for line in lines if line[0] != "#"], delimiter=",", names=True)
    rows = rows[rows["frequency_hz"] == 1000]
    areas = np.pi * (rows["outer_radius_mm"] ** 2 - rows["inner_radius_mm"] ** 2) / 1e6
    flow = areas @ (rows["velocity_real_m_per_s"] + 1j * rows["velocity_imag_m_per_s"])
    power = (response.throat_pressure[0] * flow.conjugate()).real
    assert power == pytest.approx(response.radiated_power[0], rel=5e-3)
