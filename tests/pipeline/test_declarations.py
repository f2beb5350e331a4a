import importlib
import re
import subprocess
import sys
from pathlib import Path

from ppipe.pipeline.declarations import declared_stages

CHECKOUT = Path(__file__).parents[2]


def libraries_loaded_by(script):
    command = [sys.executable, "-c", f"{script}\nimport sys; print(*sys.modules)"]
    return set(subprocess.check_output(command, text=True).split())


def test_every_stage_has_its_rule_and_is_declared_as_its_module_says():
    text = "".join(path.read_text() for path in (CHECKOUT / "workflow" / "rules").iterdir())
    assert sorted(re.findall(r"^rule (\w+):", text, re.MULTILINE)) == sorted(declared_stages())
    for name, stage in declared_stages().items():
        module = importlib.import_module(f"ppipe.stages.{name}")
        assert callable(module.run)
        assert module.STAGE.files.keys() == stage.files.keys()


def test_checking_and_planning_a_study_load_no_solver():
    loaded = libraries_loaded_by(
        "from pathlib import Path; import ppipe.cli.check\n"
        "from ppipe.pipeline.plan import Plan; from ppipe.study.cases import expand\n"
        "assert Plan(expand({'designs': ['power', 'tracking', 'system']}, Path())).targets"
    )
    assert not loaded & {"numba", "xarray", "gmsh", "matplotlib"}


def test_a_job_can_limit_its_threads_before_numpy_is_loaded():
    assert "numpy" not in libraries_loaded_by("import ppipe.cli.stage, ppipe.cli.serve")
