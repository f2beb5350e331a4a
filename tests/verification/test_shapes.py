"""Whole drivers with other diaphragms than the dome, against the body-fitted model."""

import pytest

from benchmarks.verification.shapes import SHAPES, Case
from ppipe.design.scenarios import Scenario


@pytest.mark.parametrize(("name", "size_mm"), [("ring", 0.6), ("cone", 2.5)])
def test_the_level_is_the_lumped_one_and_then_the_body_fitted_one(name, size_mm):
    case = Case(SHAPES[name] | {"mesh": {"size_mm": size_mm}}, frequencies=4)
    assert case.lumped_error() < 0.02
    assert case.error(case.baseline) < 0.15


def test_a_ring_s_chamber_deepens_as_in_the_body_fitted_model():
    case, deeper = Case(SHAPES["ring"], frequencies=4), Scenario(chamber=1e-4)
    before, after = (case.response(case.baseline, case.band, s).level for s in (Scenario(), deeper))
    assert abs(after - before).max() > 0.5
    assert case.change_errors(case.baseline, [deeper])[0] < 0.05
