import json
import math
from dataclasses import replace

import pytest
from report.synthetic import make_study, with_attributes, with_datasets

from ppipe.errors import PpipeError
from ppipe.report.study import Results
from ppipe.report.summary.document import read_summary, summarize

LIMITS = {"min_wall_mm": 0.5, "min_gap_mm": 0.6}


def findings(summary, kind="warnings"):
    return [(entry["code"], entry["design"]) for entry in summary[kind]]


def test_a_sound_study_has_no_warnings_and_no_notes():
    summary = summarize(make_study(["power", "tracking"], manufacturing=LIMITS))
    assert summary["warnings"] == summary["notes"] == []
    assert list(summary["designs"]) == ["baseline", "power", "tracking"]


def test_measures_come_in_a_designers_units():
    designs = summarize(make_study())["designs"]
    tracking = designs["tracking"]
    assert tracking["max_deviation_db"] == 0.8
    assert (tracking["objective_start"], tracking["objective_end"]) == (2.0, 0.2)
    assert (tracking["evaluations"], tracking["seconds"]) == (5, 12.5)
    assert tracking["part"]["thinnest_wall_mm"] == pytest.approx(0.5)
    assert tracking["part"]["air_volume_mm3"] == pytest.approx(4004)
    assert tracking["part"]["air_volume_error"] == pytest.approx(0.001)
    assert tracking["wavefront"] == pytest.approx(
        {"phase_spread_deg": 15, "level_spread_db": 1.5, "mode_level_db": -20}
    )
    assert tracking["power_shares"] == pytest.approx(
        {"radiated": 0.7, "viscous": 0.2, "thermal": 0.1}
    )
    assert "evaluations" not in designs["baseline"]


@pytest.mark.parametrize(
    ("code", "role", "attribute", "passing", "failing"),
    [
        ("mesh_too_coarse", "verification", "difference_db", 0.29, 0.31),
        ("thin_wall", "verification", "leak_db", 0.19, 0.21),
        ("narrow_gaps", "verification", "narrow_share", 0.009, 0.011),
        ("narrow_gaps", "verification", "viscous_layer", 4.5e-5, 4.7e-5),  # the entrance: 0.185 mm
        ("budget", "design", "stop_reason", "stalled", "budget"),
        ("not_watertight", "part", "watertight", 1, 0),
        ("step_differs", "part", "step_checked", 1, 0),
        ("struts_audible", "part", "strut_change_db", 0.09, 0.11),
        ("not_one_piece", "part", "pieces", 1, 33),
        ("air_volume", "part", "air_volume", 4.036e-6, 4.044e-6),
        ("air_volume", "part", "air_volume", 3.964e-6, 3.956e-6),
        ("wall_under_limit", "part", "thinnest_wall", 4.99e-4, 4.9e-4),
        ("gap_under_limit", "part", "narrowest_gap", 5.99e-4, 5.9e-4),
    ],
)
def test_each_warning_starts_at_its_threshold(code, role, attribute, passing, failing):
    study = make_study(manufacturing=LIMITS)
    assert not findings(summarize(with_attributes(study, "tracking", role, **{attribute: passing})))
    summary = summarize(with_attributes(study, "tracking", role, **{attribute: failing}))
    assert findings(summary) == [(code, "tracking")]
    assert summary["designs"]["tracking"]["warnings"] == [code]
    assert summary["warnings"][0]["remedy"]


def test_a_design_that_was_not_refined_is_rated_on_its_own_mesh_with_a_warning():
    skipped = {"cells": 0, "difference_db": float("nan"), "max_deviation_db": float("nan")}
    study = with_attributes(make_study(manufacturing=LIMITS), "tracking", "verification", **skipped)
    summary = summarize(study)
    assert findings(summary) == [("not_refined", "tracking")]
    assert summary["designs"]["tracking"]["rating"] == "on target"


def test_a_chamber_too_shallow_for_the_wall_model_is_named():
    study = with_attributes(make_study([]), "baseline", "verification", viscous_layer=1.3e-4)
    assert "the chamber (0.500 mm)" in summarize(study)["warnings"][0]["message"]


def test_a_band_past_the_first_radial_mode_is_no_fault():
    summary = summarize(with_attributes(make_study(), "baseline", "response", cutoff_hz=11900.0))
    assert findings(summary) == []


def test_a_check_without_a_number_warns_and_the_json_stays_strict():
    study = with_attributes(
        make_study(), "tracking", "verification", difference_db=math.nan, max_deviation_db=math.inf
    )
    summary = json.loads(json.dumps(summarize(study), allow_nan=False))
    assert summary["designs"]["tracking"]["refined_difference_db"] is None
    assert summary["designs"]["tracking"]["rating"] == "off target"
    assert findings(summary) == [("mesh_too_coarse", "tracking")]


def test_an_illustrative_motor_a_stall_and_struts_are_notes():
    study = with_attributes(make_study(), "baseline", "system", motor_is_illustrative=1)
    study = with_attributes(study, "tracking", "part", struts=3)
    summary = summarize(with_attributes(study, "tracking", "design", stop_reason="stalled"))
    assert findings(summary, "notes") == [
        ("illustrative_motor", None),
        ("struts", None),
        ("stalled", "tracking"),
    ]


def test_each_design_is_rated_by_its_own_aim():
    designs = summarize(make_study(["power", "tracking", "tracking_lossless", "system"]))["designs"]
    assert {name: design["rating"] for name, design in designs.items()} == {
        "baseline": "starting point",
        "power": "louder",
        "tracking": "on target",
        "tracking_lossless": "near target",
        "system": "on target",  # 2 dB off as a plug, 1 dB with its motor, more outside the band
    }


def test_a_robust_study_rates_tracking_with_its_tolerances_and_says_that_power_is_nominal():
    study = make_study(["power", "tracking"], objective={"robust": True})
    summary = summarize(with_attributes(study, "tracking", "tolerances", max_deviation_db=1.2))
    assert summary["designs"]["tracking"]["rating"] == "near target"
    assert findings(summary, "notes") == [("not_robust", None)]


def test_a_design_that_was_only_judged_has_not_run_out_of_budget():
    judged = {"stop_reason": "budget", "evaluations": 0}
    summary = summarize(with_attributes(make_study(), "tracking", "design", **judged))
    assert (findings(summary), findings(summary, "notes")) == ([], [("not_optimized", "tracking")])


def test_a_target_that_no_plug_can_reach_warns_for_the_study():
    summary = summarize(make_study(frequencies={"min_hz": 500}))
    assert findings(summary) == [("unreachable_target", None)]


def test_a_power_design_that_gained_nothing_says_so():
    study = make_study(["power"])
    study = with_datasets(study, "power", response=study.baseline.response)
    assert summarize(study)["designs"]["power"]["rating"] == "no gain"


def test_a_gain_that_the_refined_mesh_does_not_confirm_is_not_credited():
    study = with_attributes(make_study(), "tracking", "verification", max_deviation_db=3.4)
    tracking = summarize(study)["designs"]["tracking"]
    assert tracking["rating"] == "off target"
    assert "3.40 dB" in tracking["verdict"]


def test_a_design_and_a_response_are_enough():
    study = make_study([])
    bare = Results("baseline", study.baseline.design, study.baseline.response)
    summary = summarize(replace(study, designs={"baseline": bare}))
    assert summary["designs"]["baseline"]["max_deviation_db"] == 6.0


@pytest.mark.parametrize(
    ("text", "message"),
    [('{"format_ver', "is damaged"), ("[]", "is damaged"), ('{"format_version": 2}', "Upgrade")],
)
def test_a_damaged_or_newer_summary_is_refused_by_name(tmp_path, text, message):
    path = tmp_path / "summary.json"
    path.write_text(text)
    with pytest.raises(PpipeError, match=f"summary.json.*{message}"):
        read_summary(path)
