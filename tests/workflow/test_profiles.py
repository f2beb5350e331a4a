"""The commands that the container profiles build, caught by stand-ins for the engines."""

import json
import os
import sys
from pathlib import Path

from workflow.running import PPIPE, QUICK, run

from ppipe.artifacts.netcdf import read_dataset
from ppipe.config.reading.yaml_file import read_study_file
from ppipe.pipeline.plan import Plan
from ppipe.study.cases import expand

MESH = "results/quick/mesh.nc"
TWO_CASES = """
study: grid
mesh: {size_mm: 3, max_refined_cells: 0}
frequencies: {evaluation: 3}
designs: []
parameters: {target.ratio: [4, 8]}
"""

# Records its arguments, and runs natively what the container would have run.
STAND_IN = """#!{python}
import json, os, sys
arguments = sys.argv[1:]
if arguments[0] in ("--version", "image"):
    sys.exit(print("apptainer version 1.3.0" if arguments[0] == "--version" else "0123abcd"))
if arguments[0] == "info":
    sys.exit(print(os.environ.get("SECURITY", "[name=seccomp]")))
json.dump(arguments, open("call.json", "w"))
start = arguments.index("bash" if "exec" in arguments else "ppipe")
os.execvp(arguments[start], arguments[start:])
"""


def call_made_by(profile, folder, *arguments, succeeds=True, **environment) -> list[str]:
    engine = folder / "bin" / profile
    engine.parent.mkdir()
    engine.write_text(STAND_IN.format(python=sys.executable))
    engine.chmod(0o755)
    path = os.pathsep.join([str(engine.parent), str(Path(sys.executable).parent), os.defpath])
    command = (*PPIPE, "run", *(arguments or (QUICK, MESH)), "--profile", profile)
    run(folder, *command, succeeds=succeeds, PATH=path, PPIPE_IMAGE="", **environment)
    return json.loads((folder / "call.json").read_text())


def test_apptainer_runs_the_stage_in_the_image_that_the_mesh_records(tmp_path):
    (tmp_path / "ppipe.sif").touch()
    call = call_made_by("apptainer", tmp_path)
    assert call[:4] == ["exec", "--home", str(tmp_path), "--cleanenv"]
    assert call[-4:-1] == ["ppipe.sif", "bash", "-c"]
    assert "ppipe stage mesh" in call[-1]
    assert read_dataset(tmp_path / MESH).attrs["container_image"].startswith("ppipe.sif@")


def test_docker_runs_the_stage_without_root_or_a_network(tmp_path):
    call = call_made_by("docker", tmp_path, QUICK, MESH, "--default-resources", "disk_mb=9")
    options, command = call[: call.index("sha256:0123abcd")], call[call.index("ppipe") :]
    assert "--network=none" in options
    assert [option for option in options if option.startswith("--user=")] == [
        f"--user={os.getuid() or 65534}:{os.getgid()}"
    ]
    assert command[:3] == ["ppipe", "stage", "mesh"]
    image = read_dataset(tmp_path / MESH).attrs["container_image"]
    assert image == "localhost/ppipe:latest@sha256:0123abcd"


def test_rootless_docker_runs_as_the_user_that_it_maps_to_the_caller(tmp_path):
    assert "--user=0:0" in call_made_by("docker", tmp_path, SECURITY="[name=seccomp name=rootless]")


def test_apptainer_also_compares_the_cases_that_a_failure_left(tmp_path):
    (tmp_path / "ppipe.sif").touch()
    study = tmp_path / "grid.yaml"
    study.write_text(TWO_CASES)
    doomed = Plan(expand(read_study_file(study), tmp_path)).case_results["1/baseline/response"]
    (tmp_path / doomed).with_name(".response_lossy.nc.lock").mkdir(parents=True)
    assert "ppipe stage compare" in call_made_by("apptainer", tmp_path, study, succeeds=False)[-1]
    assert (tmp_path / "results/grid/comparison.csv").exists()


def test_a_missing_image_is_named_before_any_work(tmp_path):
    command = (*PPIPE, "run", QUICK, "--profile", "apptainer")
    assert "no.sif does not exist" in run(tmp_path, *command, succeeds=False, PPIPE_IMAGE="no.sif")
    assert not (tmp_path / "results").exists()
