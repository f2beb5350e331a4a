import sys
from pathlib import Path

import pytest

from ppipe.pipeline.code import code_of
from ppipe.pipeline.graph import Step
from ppipe.pipeline.sources import Code, Sources
from ppipe.stages import mesh, optimize
from ppipe.stages.bystanders import BYSTANDERS
from ppipe.stages.job import Job
from ppipe.study.cases import expand

FILES = {
    "__init__.py": "from toy import plots\n",
    "solver.py": "def solve(x):\n    return x + 1\n",
    "plots.py": "COLOUR = 'red'\n",
    "page/__init__.py": "",
    "page/render.py": "from importlib.resources import files\n",
    "page/assets/style.css": "p {}",
    "stages/__init__.py": "",
    "stages/sweep.py": (
        "from typing import TYPE_CHECKING\n"
        "if TYPE_CHECKING:\n    import toy.plots\n"
        "def run():\n    from ..solver import solve\n"
    ),
    "stages/draw.py": (
        "from toy import plots\nfrom toy.solver import solve\nSTAGE = 1\n"
        "def run(how: solve):\n    return plots.COLOUR\n"
        "def unused():\n    solve(1)\n"
    ),
    "stages/show.py": "from toy.page import render\ndef run():\n    render.all()\n",
}
STAGES = ("sweep", "draw", "show")


@pytest.fixture
def package(tmp_path: Path) -> Path:
    for name, text in FILES.items():
        path = tmp_path / "toy" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path / "toy"


def digests(package: Path) -> dict[str, str]:
    sources = Sources(package, memory=package.parent / "digests.json")
    return {stage: sources.digest(Code(((f"toy.stages.{stage}", "run"),))) for stage in STAGES}


def stages_changed_by(package: Path, name: str, text: str) -> set[str]:
    before = digests(package)
    (package / name).write_text(text)
    return {stage for stage, digest in digests(package).items() if digest != before[stage]}


@pytest.mark.parametrize(
    ("name", "text", "stages"),
    [
        ("solver.py", "def solve(x):\n    return x + 2\n", {"sweep"}),
        ("solver.py", "def solve(x):\n    return x + 1.0\n", {"sweep"}),
        ("plots.py", "COLOUR = ''\n", {"draw"}),
        ("plots.py", "COLOUR = None\n", {"draw"}),
        ("page/assets/style.css", "p {color: red}", {"show"}),
        ("page/__init__.py", "import toy.solver\n", {"show"}),
        ("page/assets/.style.css.swp", "an editor's scratch file", set()),
        ("stages/draw.py", FILES["stages/draw.py"].replace("STAGE = 1", "STAGE = 2"), set()),
    ],
)
def test_an_edit_changes_the_digests_of_the_stages_that_use_it(package, name, text, stages):
    assert stages_changed_by(package, name, text) == stages


def test_comments_docstrings_and_formatting_change_no_digest(package):
    text = '"""Solves."""\n\n\ndef solve( x ):  # why\n  """Adds."""\n  return (x\n   + 1)\n'
    assert stages_changed_by(package, "solver.py", text) == set()


def test_what_a_module_does_on_import_counts(package):
    (package / "plots.py").write_text("from toy.solver import solve\n@solve\ndef _hook(): ...\n")
    assert stages_changed_by(package, "solver.py", "solve = print\n") == {"sweep", "draw"}


SOURCES = Sources()
COARSE = {
    "mesh": {"size_mm": 2.5, "max_refined_cells": 0},
    "frequencies": {"optimization": 4},
    "optimizer": {"max_evaluations": 2},
}
ROBUST_ANNULAR = {"geometry": {"layout": "annular"}, "objective": {"robust": True}}


def step_of(stage, design, **settings):
    return Step.of(stage, expand(settings, Path()).cases[0], design)


def modules(stage, design, **settings):
    ignored = step_of(stage, design, **settings).ignored_code
    return set(SOURCES.modules(code_of(stage, design, ignored)))


def test_no_computing_stage_depends_on_the_plots_nor_the_mesh_on_the_solver():
    for stage in ("mesh", "optimize", "response", "verify", "system", "export"):
        assert not [name for name in modules(stage, "power") if name.startswith("ppipe.report")]
    assert "ppipe.cutfem" not in modules("mesh", "")


def test_an_optimization_depends_on_its_own_design_and_on_nothing_unrelated(tmp_path):
    power, system = modules("optimize", "power"), modules("optimize", "system")
    assert {"ppipe.study.designs.power", "ppipe.linalg.lanes"} < power
    assert "ppipe.study.designs.system" in system - power
    assert "ppipe.study.designs.tracking" in modules("optimize", "tracking_lossless")
    for unrelated in ("config", "formats", "solid", "study.checking", "geometry.gmsh", "errors"):
        assert not [name for name in system if name.startswith(f"ppipe.{unrelated}")]
    assert not {"ppipe.attached.horn", "ppipe.geometry.layouts.annular"} & power

    (tmp_path / "target.frd").write_text("100 120\n30000 120\n")
    target = {"target_file": str(tmp_path / "target.frd")}
    assert "ppipe.formats.frd_zma" in modules("optimize", "system", system=target)


def test_the_loads_and_shapes_that_are_imported_by_name_are_in_the_digests():
    assert {"ppipe.study.loads.oblate", "ppipe.attached.horn.walls"} < modules("horn", "")
    assert "ppipe.study.shapes.ring" in modules("mesh", "")
    assert "ppipe.study.loads" not in modules("mesh", "")


@pytest.mark.parametrize(("design", "more"), [("tracking", {}), ("system", ROBUST_ANNULAR)])
def test_every_module_that_an_optimization_runs_is_in_its_digest(tmp_path, design, more):
    settings = step_of("optimize", design, **COARSE, **more).settings
    wedge = {"mesh": tmp_path / "mesh.nc"}
    mesh.run(Job(settings, outputs=wedge))
    job = Job(settings, design, wedge, {"design": tmp_path / "design.nc"})
    optimize.run(job)  # so that imports and compilation are not traced
    (tmp_path / "checkpoint.nc").unlink()
    ran = set()
    sys.setprofile(lambda frame, *_: ran.add(frame.f_globals.get("__name__", "")))
    try:
        optimize.run(job)
    finally:
        sys.setprofile(None)
    plumbing = code_of("optimize", design, BYSTANDERS).ignored
    deciding = {name for name in ran if name.startswith("ppipe.") and not name.startswith(plumbing)}
    assert "ppipe.linalg.sweep" in deciding
    assert deciding - modules("optimize", design, **COARSE, **more) == set()
