from dataclasses import astuple

import numpy as np
import pytest

from ppipe.acoustics.air import Air
from ppipe.config.sections.motor import MotorSettings
from ppipe.errors import PpipeError
from ppipe.study.motor import illustrative_keys, motor

AREA = 20e-4
STATED = {"bl_tm": 10, "mms_g": 2, "cms_um_per_n": 50, "rms_kg_per_s": 2}
# The same motor's data sheet, worked out with Re = 6.3 Ω and √(Mms/Cms) = 6.32456 kg/s.
SHEET = {"fs_hz": 503.292, "qms": 3.16228, "qes": 0.398447, "qts": 0.353861, "vas_l": 0.0283724}


def build(**values):
    return motor(MotorSettings(**values), Air(), AREA)


@pytest.mark.parametrize(
    "keys",
    [
        "fs_hz qms qes mms_g",
        "fs_hz qms qes vas_l",
        "fs_hz qms qts cms_um_per_n",
        "fs_hz qes qts bl_tm",
        "fs_hz qms qes rms_kg_per_s",
        "fs_hz qts bl_tm mms_g",
        "fs_hz qts rms_kg_per_s vas_l",
        "vas_l bl_tm mms_g rms_kg_per_s",
        " ".join(STATED | SHEET),
    ],
)
def test_any_sufficient_part_of_a_data_sheet_gives_the_same_motor(keys):
    values = {key: (STATED | SHEET)[key] for key in keys.split()}
    expected = (10, 6.3, 1e-4, 2e-3, 50e-6, 2, 50e-6, 2.83, 1)
    assert astuple(build(**values)) == pytest.approx(expected, rel=1e-4)
    assert not illustrative_keys(MotorSettings(**values))


def test_the_equivalent_volume_refers_to_the_data_sheets_area_if_it_is_given():
    assert build(vas_l=SHEET["vas_l"], sd_cm2=10).compliance == pytest.approx(200e-6, rel=1e-4)


def test_a_mass_with_air_load_loses_the_air_on_both_sides_of_a_baffled_piston():
    radius = np.sqrt(AREA / np.pi)
    air_mass = 2 * Air().density * AREA * 0.8488 * radius
    assert build(mms_g=2, mass_includes_air_load=True).mass == pytest.approx(2e-3 - air_mass, 1e-5)


@pytest.mark.parametrize("volume", [0, None])
def test_a_rear_volume_of_zero_or_null_is_no_chamber(volume):
    assert build(rear_volume_cm3=volume).rear_volume is None


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"qes": 0.4}, "motor.qes needs motor.fs_hz"),
        ({"fs_hz": 500, "qms": 3, "qes": 0.4}, "does not fix the moving mass"),
        ({"fs_hz": 500, "mms_g": 2, "qes": 0.4}, "also needs motor.qms or motor.rms_kg_per_s"),
        ({"fs_hz": 500, "mms_g": 2, "qms": 3, "qts": 4}, "motor.qts is 4, but must be below"),
        (STATED | {"fs_hz": 900}, "motor.cms_um_per_n is 50, but fs_hz"),
        (STATED | SHEET | {"qts": 0.1}, "motor.qts is 0.1, but"),
        ({"mms_g": 0.05, "mass_includes_air_load": True}, "must exceed the air load"),
    ],
)
def test_too_few_or_contradictory_values_are_named(values, message):
    with pytest.raises(PpipeError, match=message):
        build(**values)
