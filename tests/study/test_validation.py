import json
import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ppipe.config.reading.keys import fields
from ppipe.config.reading.problems import StudyError
from ppipe.config.slices import plain_values, restore_slice
from ppipe.study.checking.validation import load_study, merge, validate


def checked(values):
    return validate(merge({}, values))


def problems(values):
    with pytest.raises(StudyError) as caught:
        checked(values)
    return caught.value.problems


def test_faults_of_every_kind_are_listed_together():
    found = problems(
        {
            "geometry": {"slitz": 12, "nose_radius_mm": 20},
            "mesh.size_mm": math.nan,
            "frequencies": {"min_hz": 16000, "max_hz": 4000},
            "load.file": "absent.txt",
        }
    )
    assert found[:4] == [
        "geometry.slitz is not a setting (its value is 12). Did you mean geometry.slits?",
        "mesh.size_mm is nan, which is not finite. Allowed: a number from 1e-6 to 50.",
        "geometry.nose_radius_mm is 20. Allowed: less than the exit radius, 13 mm.",
        "frequencies.min_hz is 16000. Allowed: below frequencies.max_hz, which is 4000.",
    ]
    assert re.fullmatch(r"load\.file: .*absent\.txt does not exist.*", *found[4:])


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("optimiser", "optimizer"),
        ("design", "designs"),
        ("Mesh", "mesh"),
        ("slits", "geometry.slits"),
        ("mesh.size", "mesh.size_mm"),
        ("mesh.slits", "geometry.slits"),
        ("geometry.chamber_depth", "geometry.chamber_depth_mm"),
        ("geometry.plug_lenght_mm", "geometry.plug_length_mm"),
        ("frequencies.max", "frequencies.max_hz"),
        ("system.min_Hz", "system.min_hz"),
        ("optimizer.max_iterations", "optimizer.max_evaluations"),
    ],
)
def test_an_unknown_key_gets_the_nearest_valid_one(typed, meant):
    assert problems({typed: 1})[0].endswith(f"Did you mean {meant}?")


def test_a_key_like_no_other_gets_its_sections_keys():
    assert problems({"solver.colour": 1})[0].endswith("here: method, tolerance, ghost_penalty.")


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("geometry.slits", 2.5, "is 2.5. Allowed: a whole number from 1 to 256"),
        ("geometry.slits", True, "is true: give a number"),
        ("geometry.slits", [8, 12], "under `parameters`"),
        ("geometry.slit_start_arc_mm", 30, "is 30. Allowed: between 0 and 26.6 mm"),
        ("geometry.plug_length_mm", 5, "is 5. Allowed: more than"),
        ("geometry.compression_ratio", "inf", "not finite"),
        ("geometry.chamber_depth_mm", "0.5 mm", "without a unit"),
        ("frequencies.evaluation", 10**6, "is 1000000. Allowed: a whole number from 2 to 5000"),
        ("frequencies.min_hz", None, "is empty"),
        ("target.ratio", "throat", "exit, projected or slit, or a number from 0.001"),
        ("tolerances.chamber_mm", 0.5, "below geometry.chamber_depth_mm"),
        ("designs", ["traking"], "power, tracking"),
        ("motor.re_ohm", -1, "is -1. Allowed: a number"),
        ("load.file", "horns\new.txt", "single quotes"),
        ("geometry.dome_half_angle_deg", 1e-320, "at least 0.1"),
        ("losses", "all", "Its keys: walls"),
    ],
)
def test_a_bad_value_is_named_once_with_what_is_allowed(key, value, message):
    (problem,) = problems({key: value})
    assert problem.startswith(key)
    assert message in problem


def test_a_default_that_stands_in_for_a_bad_value_causes_no_second_error():
    assert len(problems({"frequencies": {"min_hz": 16000, "max_hz": "20 kHz"}})) == 1
    assert len(problems({"geometry": {"layout": "anular", "slit_radii_mm": [5, 15]}})) == 1


def test_strings_from_the_command_line_read_as_the_values_do():
    values = {
        "geometry.slits": 12,
        "solver.tolerance": 1e-3,
        "entrance.search": True,
        "target.delay": 51.5,
        "load.file": None,
    }
    strings = {key: json.dumps(value) for key, value in values.items()}
    assert checked({**strings, "designs": "power"}) == checked({**values, "designs": ["power"]})


def test_mappings_merge_and_lists_replace():
    raw = {"geometry": {"slits": 8, "layout": "radial"}, "designs": ["power"]}
    assert merge(raw, {"geometry.slits": 12, "designs": []}) == {
        "geometry": {"slits": 12, "layout": "radial"},
        "designs": [],
    }
    assert raw["geometry"]["slits"] == 8


@pytest.mark.parametrize(
    ("geometry", "count"),
    [({}, 32), ({"layout": "annular"}, 3), ({"layout": "annular", "slit_radii_mm": [9, 21]}, 2)],
)
def test_the_number_of_slits_defaults_to_the_layouts(geometry, count):
    assert checked({"geometry": geometry}).settings.geometry.slits == count


def test_too_fine_a_mesh_is_refused_with_its_size_and_a_size_that_passes():
    (problem,) = problems({"mesh.size_mm": 0.01})
    cells, size = re.search(r"estimated ([\d,]+) cells.*: ([\d.]+) mm or more", problem).groups()
    assert int(cells.replace(",", "")) > 2_000_000
    assert checked({"mesh.size_mm": size}).settings.mesh.size_mm < 0.1


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"mesh.size_mm": 2, "geometry.slits": 8}, "too coarse for the band"),
        ({"geometry.slits": 128}, "too coarse for the slit"),
        (
            {"geometry": {"layout": "annular", "compression_ratio": 100}, "mesh.size_mm": 1},
            "too coarse for the slit",
        ),
        ({"objective.worst_weight": 1}, "no effect"),
    ],
)
def test_a_doubtful_study_gets_a_warning(values, message):
    (warning,) = checked(values).warnings
    assert message in warning


@pytest.mark.parametrize(
    "name",
    ["..", "../up", "/abs", "a/b", "a b", "a;b", "$(x)", "{a}", "-n", ".a", "", "x" * 61],
)
def test_a_study_name_that_is_no_plain_folder_is_refused_with_one_that_is(name):
    (problem,) = problems({"study": name})
    suggestion = problem.removesuffix(".").rpartition("such as ")[2]
    assert checked({"study": suggestion}).settings.study == suggestion


def test_the_snapshots_folder_is_no_study_name():
    assert "snapshot" in problems({"study": "Reference"})[0]


def test_a_newer_format_is_refused_without_complaints_about_its_keys():
    (problem,) = problems({"format_version": 2, "new_section": {}})
    assert "Upgrade ppipe" in problem


@pytest.mark.parametrize("spelling", ["my data/a $b.frd", "my data\\a $b.frd", "~/a $b.frd"])
def test_a_users_file_is_found_from_the_study_file(tmp_path, monkeypatch, spelling):
    measured = tmp_path / "my data" / "a $b.frd"
    measured.parent.mkdir()
    measured.write_text("100 90 0\n1000 100 0\n30000 95 0\n")
    monkeypatch.setenv("HOME", str(measured.parent))
    (tmp_path / "study.yaml").write_text(f"system:\n  measured_frd: {spelling}\n")
    found = load_study(tmp_path / "study.yaml").settings.system.measured_frd
    assert found == str(measured.resolve())


def test_parameters_may_be_nested_or_dotted():
    nested = checked({"parameters": {"geometry": {"slits": [8, 12]}}})
    assert nested.settings.parameters == {"geometry.slits": [8, 12]}
    assert len(problems({"parameters": {"slit": [8], "mesh.size_mm": [], "study": ["a"]}})) == 3


def test_arrays_and_paths_from_python_read_as_lists_and_text(tmp_path):
    measured = tmp_path / "driver.frd"
    measured.write_text("500 100 0\n20000 90 0\n")

    def study(radii, designs, path):
        geometry = {"layout": "annular", "slit_radii_mm": radii}
        return checked({"geometry": geometry, "designs": designs, "system.measured_frd": path})

    from_python = study(np.array([6.0, 14.0, 22.0]), np.array(["power"]), measured)
    assert from_python == study([6, 14, 22], ["power"], str(measured))


@pytest.mark.parametrize("other", [{"entrance.search": True}, {"target.ratio": "slit"}])
def test_slit_widths_that_another_setting_ignores_get_a_warning(other):
    annular = {"geometry": {"layout": "annular", "slit_widths_mm": [1, 1, 1]}}
    assert not checked(annular).warnings
    (warning,) = checked(annular | other).warnings
    assert "slit_widths_mm" in warning and next(iter(other)) in warning


ANY_VALUE = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.floats(0, 40)
    | st.text(max_size=5),
    lambda items: st.lists(items, max_size=3) | st.dictionaries(st.text(max_size=3), items),
    max_leaves=3,
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.dictionaries(st.sampled_from(sorted(fields())), ANY_VALUE, min_size=1, max_size=2))
def test_any_values_give_settings_that_a_stage_can_restore_or_a_message(values):
    try:
        plain = plain_values(checked(values).settings)
    except StudyError as error:
        assert not re.search(r"[\x00-\x1f\x7f-\x9f]", " ".join(error.problems))
    else:
        assert plain_values(restore_slice(json.loads(json.dumps(plain)))) == plain
