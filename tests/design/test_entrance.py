"""The outer search over entrances, with scores whose minimum is known."""

import numpy as np
import pytest

from ppipe.config.settings import Settings
from ppipe.design.entrance import search_entrance
from ppipe.errors import ShapeError
from ppipe.study.geometry import layout_of

RADIAL = layout_of(Settings())


def distance(layout):
    slits = layout.slits
    return (slits.start_arc / 6e-3 - 1) ** 2 + np.sum(
        (np.array(slits.profile) - (1.5, 0.8, 1)) ** 2
    )


def test_it_starts_from_the_given_entrance_and_finds_the_best():
    tried = search_entrance(RADIAL, distance, 150)
    best = min(tried, key=lambda candidate: candidate.score).layout
    assert tried[0].layout.slits.start_arc == pytest.approx(10e-3)
    assert best.slits.start_arc == pytest.approx(6e-3, rel=0.03)
    assert best.slits.profile == pytest.approx((1.5, 0.8, 1), rel=0.03)
    assert best.driver == RADIAL.driver


@pytest.mark.parametrize("budget", [1, 3, 9])
def test_it_keeps_to_its_budget(budget):
    assert len(search_entrance(RADIAL, distance, budget)) == budget


def test_it_passes_over_entrances_that_fail():
    def score(layout):
        if layout.slits.start_arc < 7e-3:
            raise ShapeError("closed")
        return distance(layout)

    scores = np.array([candidate.score for candidate in search_entrance(RADIAL, score, 60)])
    assert np.isinf(scores).any()
    assert scores.min() < 0.2 * scores[0]
