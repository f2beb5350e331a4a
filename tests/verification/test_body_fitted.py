"""The independent model must itself be right before it judges anything."""

import numpy as np
import pytest

from benchmarks.verification import driver44
from benchmarks.verification.outline import outline
from benchmarks.verification.plugs import wedge
from ppipe.errors import ShapeError

ROWS = slice(-1, None, -10)


@pytest.mark.parametrize("diaphragm", ["rigid", "titanium"])
def test_it_gives_the_stored_level_and_impedance_on_a_tube(diaphragm):
    band = driver44.stored("driver44")["frequency_hz"][ROWS]
    level, impedance = driver44.body_fitted(band, diaphragm)
    decibels, share = driver44.tube_errors(level[:, 0], impedance, diaphragm, ROWS)
    assert decibels < 0.03
    assert share < 1e-4


def test_it_gives_the_stored_polars_of_a_horn():
    rows = slice(0, 31, 15)
    sweep = driver44.body_fitted(driver44.stored("horn44")["frequency_hz"][rows], on_horn=True)
    assert driver44.horn_error(sweep.level, rows) < 0.03


def test_a_deeper_chamber_adds_the_diaphragm_s_sweep_to_the_air():
    mesh = wedge(0.7, **driver44.GEOMETRY)
    before, after = (outline(mesh, mesh.baseline, chamber=depth) for depth in (0, 1e-4))
    rim = before.diaphragm.bounds[2]
    np.testing.assert_allclose(after.air.area - before.air.area, 1e-4 * rim, rtol=0.01)


def test_walls_that_meet_close_the_plug():
    mesh = wedge(0.7, **driver44.GEOMETRY)
    with pytest.raises(ShapeError, match="closed"):
        outline(mesh, mesh.baseline, wall=1e-3)
