from pathlib import Path

import pytest

from ppipe.pipeline.keeping import keep_earlier_designs
from ppipe.pipeline.plan import Plan
from ppipe.study.cases import expand

RESULTS = Path("results/s")
FILES = ("design.nc", "plug.stl", "driver.frd")


@pytest.fixture
def plan(tmp_path, monkeypatch):
    """Its folder also holds a design that the study no longer lists."""
    monkeypatch.chdir(tmp_path)
    for name in ("mesh.nc", *(f"{design}/{f}" for design in ("tracking", "power") for f in FILES)):
        replace(name, f"first {name}")
    return Plan(expand({"study": "s", "designs": ["tracking"]}, Path()))


def replace(name, text):
    (RESULTS / name).parent.mkdir(parents=True, exist_ok=True)
    (RESULTS / name).unlink(missing_ok=True)
    (RESULTS / name).write_text(text)


def kept_before_replacing(plan, *names):
    line = keep_earlier_designs(plan, {RESULTS / name for name in names})
    for name in names:
        replace(name, f"second {name}")
    folder = Path(line.split()[-1]) if line else None
    files = folder.rglob("*.*") if folder else ()
    return {str(path.relative_to(folder)): path.read_text() for path in files}


@pytest.mark.parametrize("doomed", ["tracking/design.nc", "tracking/plug.stl"])
def test_a_design_is_kept_whole_with_its_mesh_before_its_shape_or_part_goes(plan, doomed):
    names = ("mesh.nc", *(f"tracking/{name}" for name in FILES))
    assert kept_before_replacing(plan, doomed) == {name: f"first {name}" for name in names}


def test_a_new_mesh_keeps_every_design_that_lay_on_the_old_one(plan):
    assert {"power/plug.stl", "tracking/plug.stl"} < kept_before_replacing(plan, "mesh.nc").keys()


def test_another_response_keeps_nothing(plan):
    assert not kept_before_replacing(plan, "tracking/driver.frd")


def test_a_resumed_run_keeps_no_design_with_a_mesh_or_a_part_that_is_not_its_own(plan):
    assert kept_before_replacing(plan, "mesh.nc")
    assert not kept_before_replacing(plan, "tracking/design.nc")
    assert not kept_before_replacing(plan, "tracking/plug.stl")
    assert kept_before_replacing(plan, "tracking/design.nc")["mesh.nc"] == "second mesh.nc"
