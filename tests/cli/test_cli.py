import sys

import pytest
from workflow.running import run

from ppipe.cli import main


def test_help_imports_no_heavy_library(tmp_path):
    code = "import sys; from ppipe.cli import main; main([]); print(*sys.modules)"
    output = run(tmp_path, sys.executable, "-c", code)
    assert "usage: ppipe" in output
    assert not {"numpy", "pydantic", "snakemake"} & set(output.split())


def test_the_file_that_init_writes_passes_check(tmp_path, capsys):
    assert main(["init", str(tmp_path / "horn")]) == 0
    assert main(["check", str(tmp_path / "horn" / "study.yaml")]) == 0
    assert "The study horn is valid" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "missing.yaml"], "missing.yaml"),
        (["run", "missing.yaml"], "missing.yaml"),
        (["run", "study.yaml", "--config", "mesh"], "name=value"),
        (["run", "study.yaml", "--config", "mesh={size_mm: -1}"], "mesh.size_mm is"),
        (["run", "study.yaml", "--configfile", "study.yaml"], "without --configfile"),
    ],
)
def test_a_mistake_gets_a_message_and_a_failing_status(
    tmp_path, monkeypatch, capsys, arguments, message
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.yaml").write_text("study: a\n")
    assert main(arguments) == 1
    assert message in capsys.readouterr().err


def test_a_stage_uses_the_threads_that_it_is_given(tmp_path):
    arguments = ["stage", "nothing", "--settings", "{}", "--threads", "1"]
    code = (
        f"from ppipe.cli import main; main({arguments}); import numba, scipy.linalg, threadpoolctl;"
        "pools = threadpoolctl.threadpool_info();"
        "print({pool['num_threads'] for pool in pools}, numba.get_num_threads())"
    )
    many = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "2")
    output = run(tmp_path, sys.executable, "-c", code, **many)
    assert "There is no stage 'nothing'" in output
    assert output.split()[-2:] == ["{1}", "1"]


def test_on_windows_a_run_names_wsl_in_one_line(monkeypatch, capsys):
    monkeypatch.setattr("sys.platform", "win32")
    assert main(["run", "study.yaml"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "WSL" in line
