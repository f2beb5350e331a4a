import csv
import json
import re
import shutil
import zipfile

from workflow.running import PPIPE, QUICK, SNAKEMAKE, planned_jobs, run

from ppipe.artifacts.netcdf import read_dataset
from ppipe.artifacts.provenance import Provenance, file_digest

DESIGNS = ["baseline", "power", "tracking", "tracking_lossless"]


def test_every_optimization_improves_on_its_start(quick_run):
    results = quick_run[0] / "results" / "quick"
    designs = json.loads((results / "summary.json").read_text())["designs"]
    assert list(designs) == DESIGNS
    for name in DESIGNS[1:]:
        assert designs[name]["objective_end"] < designs[name]["objective_start"]
    assert designs["tracking"]["max_deviation_db"] < designs["baseline"]["max_deviation_db"]


def test_a_result_records_its_inputs_and_only_its_own_settings(quick_run):
    results = quick_run[0] / "results" / "quick"
    made_from = Provenance.from_attributes(read_dataset(results / "power" / "design.nc").attrs)
    assert made_from.inputs == {"mesh": file_digest(results / "mesh.nc")}
    assert "optimizer" in made_from.settings
    assert "target" not in made_from.settings
    assert made_from.source_digest and not made_from.image


def test_the_run_shows_its_progress_and_ends_with_a_table(quick_run):
    progress, _, ending = quick_run[1].partition("verdict")
    assert "evaluation" in progress
    assert re.search(r"\[(\d+)/\1\]", progress)
    assert [line.split()[0] for line in ending.splitlines()[2:6]] == DESIGNS
    assert ending.rstrip().endswith("results/quick/report.html")


def test_a_job_records_its_own_time_and_memory(quick_run):
    with (quick_run[0] / "results/quick/benchmarks/optimize_power.tsv").open() as stream:
        (row,) = csv.DictReader(stream, delimiter="\t")
    assert float(row["max_rss"]) > 50  # MB; the client of the fork server takes 10
    assert float(row["cpu_time"]) > 0


def test_only_a_run_of_the_whole_study_ends_with_its_summary(finished):
    whole = run(finished, *PPIPE, "run", QUICK)
    assert "Everything is up to date" in whole and "verdict" in whole
    target = "results/quick/power/plug.stl"
    assert "verdict" not in run(finished, *PPIPE, "run", QUICK, target)


def test_plain_snakemake_agrees_that_the_study_is_done(finished):
    assert "Nothing to be done" in run(finished, *SNAKEMAKE, "--cores", 1, "--configfile", QUICK)


def test_snakemake_reports_the_figures_with_their_captions(finished):
    run(finished, *PPIPE, "run", QUICK, "--report", "workflow.zip")
    with zipfile.ZipFile(finished / "workflow.zip") as archive:
        assert any(name.endswith("/tracking.png") for name in archive.namelist())
        page = archive.read("workflow/report.html").decode()
    assert "Dots mark the frequencies of its objective" in page
    assert "A figure of the study" not in page


def test_a_users_file_with_shell_characters_is_read_and_its_edit_is_noticed(finished):
    study = shutil.copy(QUICK, finished / "my `study`.yaml")
    measured = finished / "it's $(touch hacked); é.zma"
    measured.write_text("400 7 0\n21000 9 10\n")
    override = f"system={{measured_zma: {json.dumps(measured.name)}}}"
    target = "results/quick/baseline/system.nc"
    run(finished, *PPIPE, "run", study, target, "--config", override)

    assert list(read_dataset(finished / target)["measured_impedance"]) == [7, 9]
    assert not list(finished.parent.rglob("hacked"))
    assert ("system", "baseline") not in planned_jobs(finished, study, override)
    measured.write_text("400 8 0\n21000 9 10\n")
    rules = {
        rule for rule, design in planned_jobs(finished, study, override) if design == "baseline"
    }
    assert rules == {"system"}


def test_a_damaged_result_is_named_and_deleting_it_makes_it_anew(finished):
    path = finished / "results" / "quick" / "power" / "reduced" / "nominal.nc"
    path.write_bytes(path.read_bytes()[:2000])
    target = "results/quick/power/system.nc"
    output = run(finished, *PPIPE, "run", QUICK, target, succeeds=False)
    assert "results/quick/power/reduced/nominal.nc is truncated or damaged" in output
    path.unlink()
    assert {job for job in planned_jobs(finished, QUICK) if job[1]} == {
        ("two_port", "power"),
        ("system", "power"),
    }
