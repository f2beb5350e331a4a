"""Designs of the first release as `optimizer.start`."""

from pathlib import Path

import numpy as np
import pytest

import ppipe

RELEASED = Path(__file__).parent / "released"
STUDIES = [("radial", "tracking"), ("annular", "system")]


def model(study, design, evaluations, shape="auto", **sections):
    start = {"start": str(RELEASED / "results" / study / design), "max_evaluations": evaluations}
    return ppipe.Model(RELEASED / f"{study}.yaml", optimizer=start | {"shape": shape}, **sections)


@pytest.mark.parametrize(("study", "design"), STUDIES)
def test_with_no_evaluations_the_shape_stays_exactly_as_it_was(study, design):
    judged = model(study, design, 0, motor={"bl_tm": 11}).optimize("system")
    stored = ppipe.load(RELEASED / "results" / study / design / "design.nc")
    np.testing.assert_array_equal(judged["phi"], stored["phi"])
    assert judged.evaluations == 0


@pytest.mark.parametrize(("study", "design"), STUDIES)
def test_on_a_finer_mesh_it_is_nearly_that_shape_and_goes_on_from_there(study, design):
    finer = model(study, design, 0, mesh={"size_mm": 1.0})
    stored = ppipe.load(RELEASED / "results" / study / design / "response_lossy.nc").pressure
    carried, baseline = (finer.sweep(shape).pressure for shape in (finer.optimize(), None))
    assert np.linalg.norm(carried - stored) < 0.2 * np.linalg.norm(baseline - stored)

    further = model(study, design, 3, "level_set", mesh={"size_mm": 1.0}).optimize()
    assert further.objective_end < further.objective_start
    assert further.objective_start == pytest.approx(finer.optimize().objective_start, rel=0.3)


def test_limits_turn_it_into_splines_that_sound_more_like_it_than_the_baseline():
    limited = model("annular", "system", 1)
    stored = ppipe.load(RELEASED / "results" / "annular" / "system" / "response_lossy.nc").pressure
    rings = limited.optimize("system")
    traced, baseline = (limited.sweep(shape).pressure for shape in (rings, None))
    assert "wall_controls" in rings
    # Its outer ring ends beyond the exit's radius, which no ring of splines may.
    assert np.linalg.norm(traced - stored) < 0.7 * np.linalg.norm(baseline - stored)


def test_a_start_of_another_driver_is_refused_with_what_differs():
    with pytest.raises(ppipe.PpipeError, match="another plug length, slit count"):
        model("annular", "system", 0, geometry={"plug_length_mm": 20, "slits": 2})
