import json
from pathlib import Path

import pytest

from ppipe.errors import PpipeError
from ppipe.pipeline.plan import Plan
from ppipe.study.cases import expand


def plan(**raw) -> Plan:
    return Plan(expand({"study": "s", **raw}, Path()))


def distinct(found: Plan, name: str) -> int:
    return len({path for role, path in found.case_results().items() if role.endswith(name)})


def test_cases_share_every_file_that_their_varied_settings_do_not_reach():
    found = plan(parameters={"geometry.slits": [12, 16], "target.ratio": ["exit", "slit", 6]})
    assert distinct(found, "/baseline/design") == distinct(found, "/power/design") == 2
    assert distinct(found, "/tracking/design") == distinct(found, "/power/response") == 6


def test_varying_the_motor_adds_the_system_stage_and_shares_every_solve():
    found = plan(parameters={"motor.re_ohm": [4, 8]})
    assert distinct(found, "/tracking/system") == 2
    assert found.case_results()["1/tracking/response"] == "results/s/tracking/response_lossy.nc"


def test_adding_a_value_moves_no_existing_file():
    before = plan(parameters={"geometry.slits": [12, 16]}).case_results()
    after = plan(parameters={"geometry.slits": [8, 12, 16]}).case_results()
    assert set(before.values()) < set(after.values())


def test_the_mesh_follows_the_target_only_through_an_entrance_search():
    varied = {"target.ratio": ["exit", 6]}
    assert distinct(plan(parameters=varied), "/baseline/design") == 1
    assert distinct(plan(parameters=varied, entrance={"search": True}), "/baseline/design") == 2


def test_a_job_gets_its_own_slice_of_its_own_case():
    found = plan(parameters={"geometry.slits": [12, 16]})
    folder = str(Path(found.case_results()["1/baseline/design"]).parents[1])
    settings = json.loads(found.settings("mesh")({"folder": folder}))
    assert settings["geometry"]["slits"] == 16
    assert settings.keys() == {"geometry", "mesh", "manufacturing"}


def test_resources_grow_with_the_mesh_the_refinement_and_the_attempt():
    job = {"folder": "results/s", "design": "power"}
    coarse, fine = plan(mesh={"size_mm": 0.6}), plan(mesh={"size_mm": 0.3})
    assert fine.memory("optimize")(job, 1) > coarse.memory("optimize")(job, 1)
    assert fine.minutes("optimize")(job, 1) > coarse.minutes("optimize")(job, 1)
    assert fine.memory("verify")(job, 1) > 3 * fine.memory("response")(job, 1)
    assert fine.minutes("optimize")(job, 2) == 2 * fine.minutes("optimize")(job, 1)


@pytest.mark.parametrize("name", ["{design}.frd", "m <b>.frd"])
def test_a_file_name_that_snakemake_would_read_as_a_placeholder_is_refused(tmp_path, name):
    path = tmp_path / name
    path.write_text("100 90\n30000 90\n")
    with pytest.raises(PpipeError, match="braces"):
        plan(system={"measured_frd": str(path)})
