"""An interrupted optimization goes on exactly where it was, and only from its own checkpoint."""

import netCDF4
import numpy as np
import pytest

from ppipe.artifacts.netcdf import NewerFormatError, read_dataset
from ppipe.config.settings import Settings
from ppipe.design.problem import DesignProblem
from ppipe.stages import optimize
from ppipe.stages.job import Job

METHODS = ["gauss_newton", "lbfgs", "bfgs"]


class Killed(BaseException):
    pass


@pytest.fixture
def run(tmp_path, coarse_mesh_file, monkeypatch):
    """Runs the stage, killed if it needs more than `lives` solves. `run.solves` counts them."""
    evaluate = DesignProblem.evaluate

    def start(budget, method="gauss_newton", folder="a", lives=np.inf, code="", **sections):
        def counted(problem, *design):
            if start.solves >= lives:
                raise Killed
            start.solves += 1
            return evaluate(problem, *design)

        start.solves = 0
        monkeypatch.setattr(DesignProblem, "evaluate", counted)
        optimizer = {"method": method, "max_evaluations": budget}
        settings = Settings(optimizer=optimizer, frequencies={"optimization": 3}, **sections)
        output = tmp_path / folder / "design.nc"
        optimize.run(
            Job(settings, "tracking", {"mesh": coarse_mesh_file}, {"design": output}, code)
        )
        return read_dataset(output, "design")

    start.checkpoint = tmp_path / "a" / "checkpoint.nc"
    return start


def assert_same_design(first, second):
    for name in ("phi", "objective", "accepted"):
        np.testing.assert_array_equal(first[name], second[name])


@pytest.mark.parametrize("method", METHODS)
def test_a_run_killed_twice_ends_as_if_it_had_never_been(run, method, capsys):
    solves = 0
    for lives in (1, 4):
        with pytest.raises(Killed):
            run(8, method, lives=lives)
        solves += run.solves
    resumed = run(8, method)
    assert solves + run.solves <= 8 + 2
    assert capsys.readouterr().err.count("resuming") == 2
    assert (np.diff(resumed["elapsed"]) > 0).all()
    assert_same_design(resumed, run(8, method, folder="b"))


@pytest.mark.parametrize("method", METHODS)
def test_a_raised_budget_continues_the_run(run, method):
    assert run(5, method).attrs["stop_reason"] == "budget"
    continued = run(9, method)
    assert run.solves <= 4 + 1
    assert_same_design(continued, run(9, method, folder="b"))


@pytest.mark.parametrize("method", METHODS)
def test_a_finished_run_needs_no_solve(run, method):
    assert_same_design(run(3, method), run(3, method))
    assert run.solves == 0


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"budget": 3, "losses": {"walls": "all"}}, "other settings"),
        ({"budget": 3, "method": "lbfgs"}, "other settings"),
        ({"budget": 3, "code": "edited"}, "or code"),
        ({"budget": 2}, "past optimizer.max_evaluations"),
    ],
    ids=["losses", "method", "code", "lower budget"],
)
def test_a_checkpoint_of_another_run_is_set_aside_aloud(run, change, reason, capsys):
    run(3)
    saved = run.checkpoint.read_bytes()
    run(**change)
    assert run.solves == change["budget"]
    assert reason in capsys.readouterr().err
    assert run.checkpoint.with_suffix(".unused").read_bytes() == saved


@pytest.mark.parametrize("damage", ["truncated", "empty", "foreign", "zeroed"])
def test_a_damaged_checkpoint_is_set_aside_aloud(run, damage, coarse_mesh_file, capsys):
    whole, data = run(2), run.checkpoint.read_bytes()
    spoiled = {
        "truncated": data[: len(data) // 2],
        "empty": b"",
        "foreign": coarse_mesh_file.read_bytes(),
        "zeroed": data[: len(data) // 2].ljust(len(data), b"\0"),
    }
    run.checkpoint.write_bytes(spoiled[damage])
    assert_same_design(run(2), whole)
    assert run.solves == 2
    assert "checkpoint.nc is damaged" in capsys.readouterr().err


def test_a_checkpoint_of_a_newer_format_is_refused_and_kept(run):
    run(1)
    with netCDF4.Dataset(run.checkpoint, "a") as file:
        file.format_version = 99
    with pytest.raises(NewerFormatError, match=r"checkpoint\.nc"):
        run(2)
    assert run.checkpoint.exists()
