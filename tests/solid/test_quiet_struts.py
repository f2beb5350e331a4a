"""Quiet struts, against a 3D solve of the air with the struts in it."""

import numpy as np
import pytest
from shaped_plugs import baseline, study

from benchmarks.verification.struts import strut_effect
from ppipe.solid.inspection import is_watertight
from ppipe.solid.mount import Mount
from ppipe.solid.plug import build_plug
from ppipe.solid.struts import Struts
from ppipe.solid.triangles import Triangles
from ppipe.study.checking.validation import validate
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.struts import quiet_struts_of


def placed(shape, max_hz):
    settings = validate(study(shape, frequencies={"min_hz": 1000, "max_hz": max_hz})).settings
    return quiet_struts_of(settings, *baseline(shape), design_named("baseline"), StudyInputs())


def test_the_expected_change_is_that_of_a_3d_solve_and_less_than_plain_struts_make():
    wedge, phi = baseline("dome")
    quiet, band = placed("dome", 12000), np.linspace(1000, 12000, 150)
    changes = [
        abs(strut_effect(wedge.layout, plug.revolved, band, 2.0)).max()
        for plug in (build_plug(wedge, phi, Mount(2), s) for s in (quiet.struts, Struts(0.6)))
    ]
    assert quiet.change_db == pytest.approx(changes[0], rel=0.25)
    assert changes[0] < min(0.1, changes[1] / 2)


@pytest.mark.parametrize(("shape", "slits"), [("convex", 2), ("ring", 1), ("kinked", 2)])
def test_three_bars_cross_each_channel_and_hold_the_plug_together(shape, slits):
    plug = build_plug(*baseline(shape), Mount(2), placed(shape, 15000).struts)
    assert (plug.pieces, plug.solid.genus()) == (1, 3 * slits)
    assert is_watertight(Triangles.of(plug.solid).in_single_precision())


def test_bars_are_longer_where_the_sound_allows_it():
    def length(max_hz):
        bar = placed("ring", max_hz).struts.bars[0]
        return np.linalg.norm(bar[3] - bar[0])

    assert length(2000) == pytest.approx(2.4)
    assert length(20000) < 2
