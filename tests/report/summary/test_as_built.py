import json
import math

import numpy as np
import pytest
from report.synthetic import as_built, make_study, with_attributes, with_datasets

from ppipe.cli.outcome import summary_table
from ppipe.report.summary.document import summarize


@pytest.fixture
def study():
    return as_built(make_study(["system"]))


def codes(summary, kind="warnings"):
    return [entry["code"] for entry in summary[kind]]


def closing_table(study, folder):
    (folder / "summary.json").write_text(json.dumps(summarize(study), allow_nan=False))
    return summary_table(folder)


def closed(study, scenario, **attributes):
    system = study.designs["system"].system
    deviation = system["deviation"].where(system["scenario"] != scenario)
    system = system.assign(deviation=deviation).assign_attrs(attributes)
    return with_datasets(study, "system", system=system)


def with_bump(study, name, hertz, decibels):
    system = study.designs[name].system
    level = system["level"].copy()
    level[int(np.argmin(abs(system["frequency"].values - hertz)))] += decibels
    return with_datasets(study, name, system=system.assign(level=level))


def test_the_summary_says_what_one_gets_and_what_to_machine_well(study):
    driver = summarize(study)["designs"]["system"]["system"]
    assert driver["worst_deviation_db"] == pytest.approx(0.8)
    assert driver["combined_deviation_db"] == pytest.approx(0.9)
    assert driver["by_tolerance"] == pytest.approx({"walls_db": 0.8, "chamber_db": 0.6})
    assert driver["costliest_tolerance"] == "walls"
    assert driver["group_delay_range_us"] == pytest.approx(10)


def test_the_closing_table_leads_with_it_beside_the_baseline(study, tmp_path):
    lines = closing_table(study, tmp_path).strip().splitlines()
    assert " ".join(lines[1].split()) == "Largest deviation as built 0.80 dB (baseline: 1.80 dB)"
    (row,) = (line.split() for line in lines if line.startswith("system"))
    assert row == ["system", "0.80", "5", "12", "on", "target"]


def test_the_whole_driver_is_rated_as_built_and_not_where_it_is_plotted(study):
    design = summarize(with_attributes(study, "system", "system", worst_deviation_db=3.2))
    design = design["designs"]["system"]
    assert design["system"]["max_deviation_db"] == pytest.approx(1)
    assert design["rating"] == "off target"


def test_a_plug_that_a_tolerance_closes_is_off_target_in_valid_json(study, tmp_path):
    study = closed(study, "walls_thicker", worst_deviation_db=math.inf)
    table = closing_table(study, tmp_path)
    assert "off target" in table and "closes within its tolerances (walls thicker)" in table
    assert summarize(study)["designs"]["system"]["system"]["worst_deviation_db"] is None


def test_a_closed_plug_of_the_first_release_is_off_target_too():
    unknown = dict.fromkeys(["max_change_db", "max_deviation_db"], math.nan)
    summary = summarize(with_attributes(make_study(), "tracking", "tolerances", **unknown))
    assert (summary["designs"]["tracking"]["rating"], codes(summary)) == ("off target", ["closed"])


def test_a_plug_that_only_a_combination_closes_keeps_its_rating_with_a_warning(study):
    study = closed(study, "walls_thicker+chamber_deeper", combined_deviation_db=math.inf)
    summary = summarize(study)
    assert (summary["designs"]["system"]["rating"], codes(summary)) == ("on target", ["closed"])


@pytest.mark.parametrize(
    ("design_db", "baseline_db", "expected"),
    [(-9, 0, ["notch_outside_band"]), (9, 0, ["peak_outside_band"]), (-9, -8, []), (-1.5, 0, [])],
)
def test_only_a_new_notch_or_peak_outside_the_band_warns(study, design_db, baseline_db, expected):
    study = with_bump(with_bump(study, "system", 2e4, design_db), "baseline", 2e4, baseline_db)
    study = with_bump(study, "baseline", 17600, 3)  # the made-up baseline lies 3 dB low
    study = with_bump(study, "baseline", 2e4, 3)
    assert codes(summarize(study)) == expected


def test_a_band_that_the_users_files_do_not_cover_warns(study):
    system = study.designs["system"].system.isel(band_frequency=slice(0, 60))
    assert codes(summarize(with_datasets(study, "system", system=system))) == ["band_not_covered"]


def test_a_wave_much_less_flat_than_the_baselines_warns(study):
    assert not codes(summarize(with_attributes(study, "system", "system", phase_spread_deg=34.0)))
    torn = with_attributes(study, "system", "system", phase_spread_deg=36.0)
    assert codes(summarize(torn)) == ["torn_wave"]


def test_faults_of_a_baseline_that_nobody_makes_are_notes(study):
    summary = summarize(with_attributes(study, "baseline", "part", pieces=2))
    assert (codes(summary), codes(summary, "notes")) == ([], ["rigid_diaphragm", "not_one_piece"])
    alone = with_attributes(make_study([]), "baseline", "part", pieces=2)
    assert codes(summarize(alone)) == ["not_one_piece"]


def test_a_spent_budget_warns_only_while_the_driver_is_off_its_target(study):
    study = with_attributes(study, "system", "design", stop_reason="budget")
    assert "budget" in codes(summarize(study), "notes")
    short = with_attributes(study, "system", "system", worst_deviation_db=1.1)
    assert codes(summarize(short)) == ["budget"]


def test_the_mesh_of_a_design_for_the_whole_driver_is_judged_with_the_motor(study):
    study = with_attributes(study, "system", "verification", difference_db=0.9)
    assert codes(summarize(study)) == []
    coarse = with_attributes(study, "system", "system", mesh_correction_db=0.31)
    assert codes(summarize(coarse)) == ["mesh_too_coarse"]
