"""What the summary and the closing table say of a design under the goal `smooth`."""

import json
import math

import numpy as np
import pytest
from report.synthetic import make_study, smooth_study, with_attributes, with_datasets, with_ripple

from ppipe.cli.outcome import summary_table
from ppipe.report.summary.document import summarize


def codes(study, kind="warnings"):
    return [entry["code"] for entry in summarize(study)[kind] if entry["design"] == "system"]


def closing_lines(study, folder):
    (folder / "summary.json").write_text(json.dumps(summarize(study), allow_nan=False))
    return [" ".join(line.split()) for line in summary_table(folder).strip().splitlines()]


def test_the_closing_table_leads_with_ripple_treble_and_level(tmp_path):
    lines = closing_lines(smooth_study(0.2), tmp_path)
    assert lines[1:4] == [
        "Ripple, all tolerances at once 0.50 dB (baseline: 1.50 dB)",
        "Treble, against the baseline +0.20 dB",
        "Level of the treble 134.2 dB SPL (baseline: 134.0 dB SPL)",
    ]
    assert {"baseline 137.0 131.0", "system 137.2 131.2"} <= set(lines)
    assert "system 0.50 0.20 5 12 on target" in lines
    text = " ".join(lines)
    assert "chamber's depth: it takes the ripple from 0.20 to 0.40 dB" in text
    assert "differ in broad level by up to 1.4 dB, at 15 kHz" in text
    assert "deviation" not in text and "as built, dB" not in text


def test_the_goal_target_reports_the_same_figures_and_keeps_its_lead(tmp_path):
    study = with_ripple(make_study(["system"], "annular"), -3)
    summary, smooth = summarize(study), summarize(smooth_study(-3))
    assert summary["designs"]["system"]["system"] == smooth["designs"]["system"]["system"]
    assert (summary["goal"], summary["warnings"]) == ("target", [])
    lines = closing_lines(study, tmp_path)
    assert lines[1].startswith("Largest deviation as built")
    assert "system 0.80 0.50 -3.00 5 12 on target" in lines


@pytest.mark.parametrize(("designs", "goal"), [([], "smooth"), (["tracking"], "target")])
def test_without_the_design_system_only_a_baseline_follows_the_goal(tmp_path, designs, goal):
    study = with_ripple(make_study(designs, objective={"goal": "smooth"}))
    assert summarize(study)["goal"] == goal
    assert closing_lines(study, tmp_path)[1].startswith("Ripple") == (goal == "smooth")


def test_a_smooth_design_far_from_the_lumped_target_is_not_faulted_for_it():
    study = with_attributes(smooth_study(), "system", "system", worst_deviation_db=8.0)
    system = study.designs["system"].system
    study = with_datasets(study, "system", system=system.assign(level=system["level"] + 18))
    design = summarize(study)["designs"]["system"]
    assert (design["rating"], design["rated_by"]) == ("on target", "ripple")
    assert design["system"]["worst_deviation_db"] == 8
    assert codes(study) == codes(study, "notes") == []


def test_a_new_notch_beyond_the_band_is_noted_with_its_depth_from_the_bands_end():
    study = smooth_study()
    system = study.designs["system"].system
    level = system["level"] + 6 - 9 * (system["frequency"] > 19e3)
    summary = summarize(with_datasets(study, "system", system=system.assign(level=level)))
    (note,) = (each for each in summary["notes"] if each["design"] == "system")
    assert "notch of 9.0 dB at 20 kHz" in note["message"]
    assert not summary["warnings"]


@pytest.mark.parametrize(
    ("asked", "reached", "warns"), [(0, -0.09, False), (0, -0.11, True), (-2, -2, False)]
)
def test_the_treble_may_fall_a_tenth_of_a_decibel_short(asked, reached, warns):
    study = smooth_study(reached, {"treble_db": asked})
    assert codes(study) == ["treble_short"] * warns
    assert summarize(study)["designs"]["system"]["rating"].startswith("near" if warns else "on")


def test_treble_that_is_out_of_reach_is_told_with_how_near_it_came_and_a_fix(tmp_path):
    study = smooth_study(1.26, {"treble_db": 3})
    text = " ".join(closing_lines(study, tmp_path))
    assert "out of reach: it came to +1.26 dB against the baseline's, 1.74 dB short" in text
    assert "Fix: Set objective.treble_db to 1.2 or less" in text
    stopped = with_attributes(study, "system", "design", stop_reason="budget")
    (warning,) = summarize(stopped)["warnings"]
    assert "out of reach" not in warning["message"] and "max_evaluations" in warning["remedy"]


@pytest.mark.parametrize(("difference", "warns"), [(0.19, False), (0.21, True), (math.nan, True)])
def test_two_solvers_that_differ_warn(difference, warns):
    study = with_attributes(smooth_study(), "system", "system", second_solver_db=difference)
    assert codes(study) == ["solvers_differ"] * warns


def test_an_undercut_warns_only_where_it_was_ruled_out():
    def with_undercut(study):
        return with_attributes(study, "system", "part", undercut=1.5e-3)

    study = with_undercut(smooth_study())
    assert summarize(study)["designs"]["system"]["part"]["undercut_mm"] == 1.5
    assert codes(study) == ["undercut"]
    assert not codes(with_undercut(smooth_study(manufacturing={"undercuts": True})))
    assert not codes(with_undercut(with_ripple(make_study(["system"], "annular"))))


def test_a_limit_that_the_part_breaks_warns_with_the_setting_to_change():
    summary = summarize(smooth_study(manufacturing={"min_wall_mm": 0.52, "min_gap_mm": 0.62}))
    remedies = {each["code"]: each["remedy"] for each in summary["warnings"]}
    assert "min_wall_mm" in remedies.pop("wall_under_limit")
    assert "min_gap_mm" in remedies.pop("gap_under_limit")
    assert not remedies


@pytest.mark.parametrize(("strut_mm", "kind"), [(0.6, "warnings"), (0.5, "notes")])
def test_audible_struts_warn_only_while_they_can_be_thinner(strut_mm, kind):
    study = smooth_study(manufacturing={"process": "resin", "strut_mm": strut_mm})
    study = with_attributes(study, "system", "part", strut_change_db=0.2)
    assert codes(study, kind) == ["struts_audible"]


@pytest.mark.parametrize(("min_gap_mm", "kind"), [(0, "warnings"), (0.6, "notes")])
def test_narrow_gaps_warn_only_while_a_limit_could_widen_them(min_gap_mm, kind):
    study = smooth_study(manufacturing={"min_gap_mm": min_gap_mm})
    study = with_attributes(study, "system", "verification", viscous_layer=1.3e-4)
    assert codes(study, kind) == ["narrow_gaps"]


def test_a_ring_whose_step_file_is_wrong_warns():
    study = with_attributes(smooth_study(), "system", "part", ring_steps=4, ring_steps_checked=0)
    assert codes(study) == ["rings_differ"]


def test_a_plug_that_a_combination_closes_has_no_ripple_and_is_off_target(tmp_path):
    study = smooth_study()
    system = study.designs["system"].system
    is_open = system["scenario"] != "walls_thicker+chamber_deeper"
    system = system.assign({n: system[n].where(is_open) for n in ("deviation", "ripple", "trend")})
    system = system.assign_attrs(ripple_db=np.inf, top_ripple_db=np.inf, unit_spread_db=np.inf)
    study = with_datasets(study, "system", system=system)
    assert "closed" in closing_lines(study, tmp_path)[1]
    assert codes(study) == ["closed"]
    assert summarize(study)["designs"]["system"]["rating"] == "off target"


def test_only_rings_are_not_warned_about_a_mesh_that_they_were_not_solved_on():
    study = with_attributes(smooth_study(), "system", "verification", cells=0, leak_db=1.0)
    study = with_attributes(study, "system", "system", mesh_correction_db=0.4)
    assert codes(study) == ["not_refined", "thin_wall"]  # as fins are
    rings = study.designs["system"].design.assign(wall_controls=0.0)
    study = with_datasets(study, "system", design=rings)
    assert (codes(study), codes(study, "notes")) == ([], ["mesh_too_coarse"])
    level_set = with_attributes(study, "system", "design", shape="level_set")
    assert codes(level_set) == ["not_refined", "thin_wall"]
