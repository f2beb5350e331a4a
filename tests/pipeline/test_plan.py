import json
from dataclasses import replace
from pathlib import Path

import pytest

from ppipe.errors import PpipeError
from ppipe.pipeline.declarations import declared_stages
from ppipe.pipeline.plan import Plan
from ppipe.pipeline.resources import memory_mb, minutes
from ppipe.stages.stage import Work
from ppipe.study.cases import expand


def plan(**raw) -> Plan:
    return Plan(expand({"study": "s", **raw}, Path()))


def distinct(found: Plan, name: str) -> int:
    return len({path for role, path in found.case_results.items() if role.endswith(name)})


def test_cases_share_every_file_that_their_varied_settings_do_not_reach():
    found = plan(parameters={"geometry.slits": [12, 16], "target.ratio": ["exit", "slit", 6]})
    assert distinct(found, "/baseline/design") == distinct(found, "/power/design") == 2
    assert distinct(found, "/tracking/design") == distinct(found, "/power/response") == 6


def test_varying_the_motor_adds_the_system_stage_and_shares_every_solve():
    found = plan(parameters={"motor.re_ohm": [4, 8]})
    assert distinct(found, "/tracking/system") == 2
    assert found.case_results["1/tracking/response"] == "results/s/tracking/response_lossy.nc"


def test_adding_a_value_moves_no_existing_file():
    before = plan(parameters={"geometry.slits": [12, 16]}).case_results
    after = plan(parameters={"geometry.slits": [8, 12, 16]}).case_results
    assert set(before.values()) < set(after.values())


def test_the_mesh_follows_the_target_only_through_an_entrance_search():
    varied = {"target.ratio": ["exit", 6]}
    assert distinct(plan(parameters=varied), "/baseline/design") == 1
    assert distinct(plan(parameters=varied, entrance={"search": True}), "/baseline/design") == 2


def test_a_job_gets_its_own_slice_of_its_own_case():
    found = plan(parameters={"geometry.slits": [12, 16]})
    folder = str(Path(found.case_results["1/baseline/design"]).parents[1])
    settings = json.loads(found.settings(found.step("mesh", {"folder": folder})))
    assert settings["geometry"]["slits"] == 16
    assert settings.keys() == {"geometry", "mesh", "manufacturing", "entrance"}


def test_resources_grow_with_the_mesh_the_refinement_and_the_threads():
    def step(name, size_mm):
        return plan(mesh={"size_mm": size_mm}).step(
            name, {"folder": "results/s", "design": "power"}
        )

    coarse, fine = step("optimize", 0.6), step("optimize", 0.3)
    assert memory_mb(fine, 2) > memory_mb(fine, 1) > memory_mb(coarse, 1)
    assert minutes(fine) > minutes(coarse)
    assert memory_mb(step("verify", 0.3), 1) > 3 * memory_mb(step("response", 0.3), 1)


@pytest.mark.parametrize("name", ["{design}.frd", "m <b>.frd"])
def test_a_file_name_that_snakemake_would_read_as_a_placeholder_is_refused(tmp_path, name):
    path = tmp_path / name
    path.write_text("100 90\n30000 90\n")
    with pytest.raises(PpipeError, match="braces"):
        plan(system={"measured_frd": str(path)})


def test_the_longest_chain_of_work_starts_first():
    found = plan()

    def priority(name, design):
        return found.priority(found.step(name, {"folder": "results/s", "design": design}))

    assert priority("mesh", "") > priority("optimize", "power") > priority("baseline", "baseline")
    assert priority("verify", "power") > priority("export", "power") > priority("summary", "")


@pytest.mark.parametrize(("designs", "threads"), [(["tracking"], 2), (["power", "tracking"], 1)])
def test_a_job_gets_the_cores_that_other_designs_leave(monkeypatch, designs, threads):
    stages = declared_stages()
    monkeypatch.setitem(stages, "verify", replace(stages["verify"], work=Work(threads=5)))
    found = plan(designs=designs)
    step = found.step("verify", {"folder": "results/s", "design": "tracking"})
    assert (found.threads(step, 2), found.threads(step, None)) == (threads, 5)
