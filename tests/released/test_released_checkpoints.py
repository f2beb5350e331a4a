"""A run that an earlier release left unfinished goes on from the shape that it had reached."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import ppipe
from ppipe.artifacts.meshes import load_mesh
from ppipe.stages import optimize
from ppipe.stages.job import Job
from ppipe.study.checking.validation import load_study
from ppipe.study.earlier_checkpoints import stored_shape

HERE = Path(__file__).parent
RUNS = [("radial", "tracking"), ("annular", "system")]
RUNS += [("cone", "tracking"), ("drawn", "system"), ("horn", "system")]


@pytest.mark.parametrize(("study", "design"), RUNS)
def test_a_checkpoint_holds_the_shape_that_its_release_stored_as_the_design(study, design):
    folder, settings = HERE / "results" / study, load_study(HERE / f"{study}.yaml").settings
    wedge, stored = load_mesh(folder / "mesh.nc"), ppipe.load(folder / design / "design.nc")
    phi = stored_shape(ppipe.load(folder / design / "checkpoint.nc"), settings, wedge, None)
    walls = (wedge.crossings(each) @ wedge.points for each in (phi, stored["phi"].values))
    np.testing.assert_allclose(*walls, atol=1e-5)


@pytest.mark.parametrize(("study", "design"), RUNS[:2])
def test_a_raised_budget_goes_on_from_there_and_that_run_resumes(study, design, tmp_path, capsys):
    folder = HERE / "results" / study
    shutil.copy(folder / design / "checkpoint.nc", tmp_path)
    before, files = ppipe.load(folder / design / "design.nc"), {"design": tmp_path / "design.nc"}

    def run(budget):
        changes = {"optimizer": {"max_evaluations": budget}}
        settings = load_study(HERE / f"{study}.yaml", changes).settings
        optimize.run(Job(settings, design, {"mesh": folder / "mesh.nc"}, files))
        return ppipe.load(files["design"]), capsys.readouterr().err

    after, said = run(6)
    assert "going on from the shape" in said
    np.testing.assert_array_equal(
        ppipe.load(tmp_path / "checkpoint.nc")["start_phi"] < 0, before["phi"] < 0
    )
    if "shape" not in after.attrs:  # splines are only near it
        assert after.objective_start == pytest.approx(before.objective_end, rel=1e-3)
    original = (folder / design / "checkpoint.nc").read_bytes()
    assert (tmp_path / "checkpoint.unused").read_bytes() == original
    longer, said = run(7)
    assert "resuming after evaluation 6" in said
    np.testing.assert_array_equal(longer["objective"][:6], after["objective"])
