"""What the rules make of a study, seen through Snakemake's dry run."""

import json
import re
import sys

import grimp
import pytest
from workflow.running import CHECKOUT, PPIPE, dry_run, run

HORN = {"kind": "conical", "model": "field", "mouth_area_cm2": 30, "length_mm": 40}
REGISTRIES = ("ppipe.study.designs", "ppipe.study.loads", "ppipe.study.shapes")  # import by name


def count(jobs, rule, design):
    return sum((job.rule, job.design) == (rule, design) for job in jobs)


def outputs(jobs):
    return {path for job in jobs for path in job.field("output")}


def imported_packages(graph, module):
    found, waiting = set(), [module]
    while waiting:
        if (module := waiting.pop()) not in found and module != "ppipe":
            found.add(module)
            waiting += [*graph.find_modules_directly_imported_by(module), module.rpartition(".")[0]]
            waiting += graph.find_children(module) if module in REGISTRIES else []
    return {name.split(".")[1] for name in found if name.count(".") > 1}


def test_every_rule_lists_the_packages_that_its_stage_imports(tmp_path):
    jobs = dry_run(tmp_path, {"entrance": {"search": True}, "load": HORN})
    jobs += dry_run(tmp_path, {"designs": [], "parameters": {"target.ratio": [4, 8]}})
    listed = {job.rule: set(job.argument("--source").partition(":")[2].split(",")) for job in jobs}
    text = "".join(path.read_text() for path in (CHECKOUT / "workflow" / "rules").iterdir())
    assert listed.keys() == set(re.findall(r"^rule (\w+):", text, re.MULTILINE))

    graph = grimp.build_graph("ppipe", exclude_type_checking_imports=True, cache_dir=None)
    for rule, packages in listed.items():
        assert imported_packages(graph, f"ppipe.stages.{rule}") <= packages, rule
    assert not listed["optimize"] & {"report", "pipeline", "cli"}


def test_cases_share_every_file_that_their_varied_settings_do_not_reach(tmp_path):
    varied = {"geometry.slits": [12, 16], "target.ratio": ["exit", "slit", 6]}
    jobs = dry_run(tmp_path, {"parameters": varied})
    assert count(jobs, "baseline", "baseline") == count(jobs, "optimize", "power") == 2
    assert count(jobs, "optimize", "tracking") == count(jobs, "response", "power") == 6

    for job in (job for job in jobs if job.rule == "mesh"):
        settings = json.loads(job.argument("--settings"))
        assert f"slits_{settings['geometry']['slits']}-" in job.field("output")[0]
        assert settings.keys() == {"geometry", "mesh", "manufacturing", "entrance"}


def test_varying_the_motor_adds_the_system_stage_and_shares_every_solve(tmp_path):
    jobs = dry_run(tmp_path, {"parameters": {"motor.re_ohm": [4, 8]}})
    assert count(jobs, "system", "tracking") == 2
    assert {job.rule for job in jobs if "/cases/" in job.field("output")[0]} == {"system"}


def test_only_the_case_whose_horn_is_a_sound_field_is_solved_with_it(tmp_path):
    jobs = dry_run(tmp_path, {"designs": [], "parameters": {"load": [{"kind": "tube"}, HORN]}})
    solves = [job for job in jobs if job.rule == "two_port"]
    assert sorted("horn.nc" in job.text for job in solves) == [False, True]
    texts = [job.text.partition("ppipe stage")[2] for job in jobs if job.rule == "system"]
    assert all("polars=" in text for text in texts)
    assert sorted("--remove" in text for text in texts) == [False, True]


def test_only_fins_that_may_be_splines_get_a_step_file_and_no_job_fails_without_it(tmp_path):
    study = {"designs": ["tracking"], "manufacturing": {"min_wall_mm": 0.3}}
    exports = {job.design: job for job in dry_run(tmp_path, study) if job.rule == "export"}
    for design, job in exports.items():
        made, _, removed = job.text.partition("ppipe stage")[2].partition("--remove")
        assert ("step=" in made, "step=" in removed) == (design == "tracking", design == "baseline")
        assert "outline=" in removed
        assert not any(path.endswith(".step") for path in job.field("output"))
    assert len(exports) == 2


def test_adding_a_value_moves_no_existing_file(tmp_path):
    before = outputs(dry_run(tmp_path, {"parameters": {"geometry.slits": [12, 16]}}))
    assert before < outputs(dry_run(tmp_path, {"parameters": {"geometry.slits": [8, 12, 16]}}))
    assert "results/s/cases/slits_12-c968a9ab/mesh.nc" in before  # as the releases name it


@pytest.mark.parametrize(("search", "meshes"), [(False, 1), (True, 2)])
def test_the_mesh_follows_the_target_only_through_an_entrance_search(tmp_path, search, meshes):
    study = {"entrance": {"search": search}, "parameters": {"target.ratio": ["exit", 6]}}
    assert count(dry_run(tmp_path, study), "mesh", "") == meshes


def test_resources_grow_with_the_mesh_and_the_refinement(tmp_path):
    def asked(size_mm):
        jobs = dry_run(tmp_path, {"mesh": {"size_mm": size_mm}}, "--resources", "mem_mb=1000000")
        return {
            (job.rule, name): job.value("resources", name)
            for job in jobs
            for name in ("mem_mb", "runtime")
        }

    coarse, fine = asked(0.6), asked(0.3)
    for name in ("mem_mb", "runtime"):
        assert int(fine["optimize", name]) > int(coarse["optimize", name])
    assert int(fine["verify", "mem_mb"]) > 3 * int(fine["response", "mem_mb"])


@pytest.mark.parametrize(("designs", "threads"), [(["tracking"], 4), (["power", "tracking"], 2)])
def test_a_job_gets_the_cores_that_other_designs_leave(tmp_path, designs, threads):
    jobs = dry_run(tmp_path, {"designs": designs}, "--cores", 4)
    found = {job.design: job.threads for job in jobs if job.rule == "tolerances"}
    assert (found["tracking"], found["baseline"]) == (threads, 1)


@pytest.mark.parametrize("name", ["{design}.frd", "m <b>.frd"])
def test_a_file_name_that_snakemake_would_read_as_a_placeholder_is_refused(tmp_path, name):
    (tmp_path / name).write_text("100 90\n30000 90\n")
    (tmp_path / "s.yaml").write_text(json.dumps({"system": {"measured_frd": name}}))
    assert "braces" in run(tmp_path, *PPIPE, "run", "s.yaml", succeeds=False)


def libraries_loaded_by(folder, script):
    return set(
        run(folder, sys.executable, "-c", f"{script}\nimport sys; print(*sys.modules)").split()
    )


def test_planning_a_study_loads_no_solver(tmp_path):
    (tmp_path / "s.yaml").write_text("designs: [power, tracking, system]")
    loaded = libraries_loaded_by(tmp_path, "import ppipe.cli as c; c.main(['run', 's.yaml', '-n'])")
    assert "snakemake" in loaded and not loaded & {"numba", "xarray", "gmsh", "matplotlib"}


def test_a_job_can_limit_its_threads_before_numpy_is_loaded(tmp_path):
    assert "numpy" not in libraries_loaded_by(tmp_path, "import ppipe.cli.stage, ppipe.cli.serve")
