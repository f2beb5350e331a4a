from pathlib import Path

import pytest

from ppipe.pipeline.code import code_of
from ppipe.pipeline.sources import Code, Sources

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


@pytest.fixture(scope="module")
def modules():
    sources = Sources()
    return lambda stage, design="", roles=(): sources.modules(code_of(stage, design, roles))


def test_no_computing_stage_depends_on_the_plots_nor_the_mesh_on_the_solver(modules):
    for stage in ("mesh", "optimize", "response", "verify", "system", "export"):
        assert not [name for name in modules(stage, "power") if name.startswith("ppipe.report")]
    assert "ppipe.cutfem" not in modules("mesh")


def test_an_optimization_depends_on_its_own_design_and_on_what_decides_its_numbers(modules):
    power, system = modules("optimize", "power"), modules("optimize", "system")
    assert {"ppipe.study.designs.power", "ppipe.linalg.lanes", "ppipe.cutfem.cuts"} < set(power)
    assert "ppipe.study.designs.system" in set(system) - set(power)
    assert "ppipe.study.designs.tracking" in modules("optimize", "tracking_lossless")
    for unrelated in ("config", "formats", "solid", "study.checking", "geometry.gmsh", "errors"):
        assert not [name for name in system if name.startswith(f"ppipe.{unrelated}")]
    assert "ppipe.formats.frd_zma" in modules("optimize", "system", ["target_file"])
