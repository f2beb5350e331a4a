import pytest

from ppipe.config.reading.problems import StudyError
from ppipe.study.checking.system_inputs import user_files
from ppipe.study.checking.validation import validate

NARROW = "Freq (Hz), Ra (norm), Xa (norm)\n1000, 1, 0\n10000, 1, 0\n"


def problems(raw, folder):
    with pytest.raises(StudyError) as caught:
        validate(raw, folder)
    return caught.value.problems


def test_a_load_file_is_found_beside_the_study_and_counts_only_while_it_is_used(tmp_path):
    (tmp_path / "horn.txt").write_text("100 1 0\n20000 1 0\n")
    used = validate({"load": {"file": "horn.txt"}}, tmp_path)
    assert user_files(used.settings) == {"load_file": (tmp_path / "horn.txt").resolve()}
    assert any("states no unit" in warning for warning in used.warnings)
    unused = validate({"load": {"kind": "tube", "file": "horn.txt"}}, tmp_path)
    assert user_files(unused.settings) == {}
    assert any("load.file is not used" in warning for warning in unused.warnings)


def test_every_bad_file_and_the_motor_are_reported_together(tmp_path):
    (tmp_path / "horn.txt").write_text(NARROW)
    (tmp_path / "z.zma").write_text("500 7\n900 -7\n")
    raw = {
        "motor": {"qes": 0.4},
        "load": {"kind": "file", "file": "horn.txt"},
        "system": {"measured_frd": "missing.frd", "measured_zma": "z.zma"},
    }
    motor, load, level, impedance = problems(raw, tmp_path)
    assert motor.startswith("motor.qes")
    assert load.startswith("load.file") and "line 2: the file starts at 1000 Hz" in load
    assert level.startswith("system.measured_frd") and "does not exist" in level
    assert impedance.startswith("system.measured_zma") and "line 2" in impedance


def test_files_must_cover_the_optimized_band_only_for_the_system_design(tmp_path):
    (tmp_path / "horn.txt").write_text(NARROW)
    (tmp_path / "goal.frd").write_text("1000 130\n10000 120\n")
    raw = {
        "load": {"file": "horn.txt"},
        "system": {"min_hz": 1000, "max_hz": 10000, "target_file": "goal.frd"},
    }
    assert len(user_files(validate(raw, tmp_path).settings)) == 2
    found = problems(raw | {"designs": ["system"]}, tmp_path)
    assert len(found) == 2 and all("frequencies.max_hz" in problem for problem in found)


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        ({"load": {"kind": "file"}}, "load.file is not set"),
        ({"load": {"kind": "conical", "mouth_area_cm2": 2}}, "at least the throat's 5.309 cm²"),
        ({"system": {"min_hz": 9000, "max_hz": 900}}, "system.min_hz is 9000"),
    ],
)
def test_an_impossible_load_or_band_is_named(tmp_path, raw, message):
    assert message in " ".join(problems(raw, tmp_path))


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        ({"motor": {"bl_tm": 12, "mms_g": 2}}, "illustrative values for cms_um_per_n, rms_kg"),
        ({"motor": {"sd_cm2": 8}}, "the geometry's diaphragm of 22.5 cm²"),
        ({"load": {"length_mm": 400}}, "mouth and length are not used"),
    ],
)
def test_values_that_are_assumed_or_unused_get_a_warning(raw, message):
    assert message in " ".join(validate(raw).warnings)
    assert message not in " ".join(validate({}).warnings)


def test_what_was_assumed_about_a_measurement_is_a_warning_of_the_study(tmp_path):
    (tmp_path / "a.frd").write_text("500 90.5 10 0.9\n900 91.5 -20 0.9\n")
    warnings = validate({"system": {"measured_frd": "a.frd"}}, tmp_path).warnings
    assert any(warning.startswith("system.measured_frd: a.frd has 4") for warning in warnings)
