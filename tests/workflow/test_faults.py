import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import psutil
from workflow.running import PPIPE, QUICK, SNAKEMAKE, run

from ppipe.artifacts.netcdf import read_dataset
from ppipe.artifacts.provenance import file_digest

DESIGN = "results/quick/tracking/design.nc"


def optimize(evaluations: int) -> list[str]:
    budget = f"optimizer={{max_evaluations: {evaluations}, tolerance: 0}}"
    return [*PPIPE, "run", str(QUICK), DESIGN, "--config", budget]


def resumed_after(output: str) -> int:
    (count,) = re.findall(r"tracking: resuming after evaluation (\d+)", output)
    return int(count)


def saved_objectives(path: Path) -> np.ndarray:
    return read_dataset(path)["objective"].to_numpy() if path.exists() else np.empty(0)


def test_a_killed_optimization_blocks_others_while_it_lives_and_resumes_after(finished):
    checkpoint = (finished / DESIGN).with_name("checkpoint.nc")
    checkpoint.unlink()
    with subprocess.Popen(optimize(30), cwd=finished, start_new_session=True) as first:
        try:
            while saved_objectives(checkpoint).size < 3:
                assert first.poll() is None
                time.sleep(0.05)
            os.killpg(first.pid, signal.SIGSTOP)
            refusal = run(finished, *optimize(30), succeeds=False)
        finally:
            os.killpg(first.pid, signal.SIGKILL)
    assert f"still alive (process {first.pid} " in refusal
    assert not (finished / DESIGN).exists()

    saved = saved_objectives(checkpoint)
    assert resumed_after(run(finished, *optimize(30))) == saved.size
    objectives = saved_objectives(finished / DESIGN)
    assert objectives.size > saved.size
    np.testing.assert_array_equal(objectives[: saved.size], saved)


def test_a_terminated_run_stops_its_jobs(finished):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(optimize(1000), cwd=finished, **pipes) as process:
        assert any("resuming" in line for line in process.stdout)
        process.terminate()
        process.stdout.read()  # ends when the job, which shares the pipe, has ended too
    assert process.returncode == -signal.SIGTERM
    assert not (finished / DESIGN).exists()


def test_a_raised_budget_continues_a_finished_optimization(finished):
    before = saved_objectives(finished / DESIGN)
    assert resumed_after(run(finished, *optimize(before.size + 3))) == before.size
    after = saved_objectives(finished / DESIGN)
    assert after.size == before.size + 3
    np.testing.assert_array_equal(after[: before.size], before)


def test_both_commands_list_every_error_before_any_work(tmp_path):
    study = tmp_path / "study.yaml"
    study.write_text("mesh: {sise_mm: 1}\nstudy: ../up\ntarget: {}\ntarget: {}\n")
    for command in ((*PPIPE, "run", study), (*SNAKEMAKE, "--cores", 1, "--configfile", study)):
        output = run(tmp_path, *command, succeeds=False)
        assert "has 3 errors" in output
        assert "mesh.size_mm" in output
    assert not (tmp_path / "results").exists()


def test_a_job_that_is_killed_fails_alone_and_says_so(finished):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(optimize(1000), cwd=finished, **pipes) as process:
        assert any("resuming" in line for line in process.stdout)
        for child in psutil.Process(process.pid).children(recursive=True):
            if any(file.path.endswith(".design.nc.lock") for file in child.open_files()):
                child.kill()
        output = process.stdout.read()
    assert process.returncode == 1
    assert "out of memory" in output and "Failed: optimize tracking" in output
    assert "Exception" not in output and "Error in" not in output


def test_a_study_goes_on_from_its_own_design_once_and_keeps_the_earlier_one(finished):
    folder = (finished / DESIGN).parent
    before = {name: (folder / name).read_bytes() for name in ("design.nc", "plug.stl")}
    start = "optimizer={start: results/quick/tracking, max_evaluations: 2}"
    command = (*PPIPE, "run", QUICK, DESIGN, "--config", start)

    kept = finished / re.findall(r"are kept with their parts in (.*)", run(finished, *command))[0]
    assert {name: (kept / "tracking" / name).read_bytes() for name in before} == before
    started_from = json.loads(read_dataset(finished / DESIGN).attrs["input_digests"])
    assert started_from["start_design"] == file_digest(kept / "tracking" / "design.nc")
    assert started_from["start_mesh"] == file_digest(kept / "mesh.nc")
    assert "Everything is up to date" in run(finished, *command)
