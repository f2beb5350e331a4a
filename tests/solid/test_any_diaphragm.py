"""The part for any diaphragm."""

import numpy as np
import pytest
from shaped_plugs import SHAPES, baseline

from ppipe.geometry.driver import from_cylindrical
from ppipe.solid.inspection import is_watertight, simulated_air_volume
from ppipe.solid.mount import Mount
from ppipe.solid.plug import build_plug
from ppipe.solid.struts import Struts
from ppipe.solid.triangles import Triangles


@pytest.mark.parametrize("shape", SHAPES)
def test_the_part_is_one_piece_that_holds_the_air_and_leaves_the_chamber_free(shape):
    wedge, phi = baseline(shape)
    plug = build_plug(wedge, phi, Mount(2), Struts(0.6))
    assert is_watertight(Triangles.of(plug.solid).in_single_precision())
    assert plug.pieces == len(plug.solid.decompose()) == 1
    assert plug.air_volume == pytest.approx(1e9 * simulated_air_volume(wedge, phi), rel=0.01)
    driver = wedge.layout.driver
    arcs = np.linspace(0.01, 0.99, 300) * driver.profile.length
    r, z = 1e3 * (0.9 * driver.on_face(arcs) + 0.1 * driver.profile.at(arcs)).T
    assert not any(plug.solid.winding_number(from_cylindrical(r, 0.001, z)))
