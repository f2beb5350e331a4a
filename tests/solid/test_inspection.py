"""The part's measurements, on plugs whose dimensions follow from their level sets."""

import numpy as np
import pytest
from coarse_plugs import DRIVER, coarse_wedge, off_zero, wavy
from manifold3d import Manifold

from ppipe.solid.inspection import inspect, is_watertight, simulated_air_volume
from ppipe.solid.mount import Mount
from ppipe.solid.plug import build_plug
from ppipe.solid.struts import Struts
from ppipe.solid.triangles import Triangles


def inspected(wedge, phi, taper=3e-3):
    plug = build_plug(wedge, phi, Mount(2), Struts(0.6))
    return inspect(plug, Triangles.of(plug.solid).in_single_precision(), taper)


@pytest.mark.parametrize("taper", [1e-3, 3e-3])
def test_the_baseline_is_thinnest_where_the_taper_starts_and_narrowest_at_the_entrance(taper):
    wedge = coarse_wedge("radial", 32)
    found = inspected(wedge, wavy(wedge, 0), taper=taper)
    radius, z = DRIVER.on_face(10e-3)
    height = DRIVER.plug_length - taper
    inner = np.interp(height, [z, DRIVER.plug_length], [radius, DRIVER.nose_radius])
    left = 1 - DRIVER.progress(np.array([[inner, 0, height]]))[0]
    fin = 2 * inner * left * (wedge.layout.wedge_angle - wedge.layout.mean_slit_angle)
    # Both are read a margin away from the centre body, where they are a little wider.
    assert 1 <= found.wall.width / (1e3 * fin) < 1.12
    assert 1 <= found.gap.width / (1e3 * wedge.layout.narrowest_entrance) < 1.05
    assert found.air_volume == pytest.approx(
        1e9 * simulated_air_volume(wedge, wavy(wedge, 0)), 0.01
    )


def test_fins_cut_down_to_plates_measure_as_the_plates():
    wedge = coarse_wedge("radial", 12)
    angle = wedge.layout.wedge_angle
    plate = 0.2e-3 - wedge.points @ [np.sin(angle), -np.cos(angle), 0]
    phi = np.where(DRIVER.progress(wedge.points) > 0.3, plate, wedge.baseline)
    assert inspected(wedge, off_zero(phi)).wall.width == pytest.approx(0.4, abs=5e-3)


def test_a_thin_strut_is_the_thinnest_wall_of_an_annular_plug():
    wedge = coarse_wedge("annular", 3)
    plug = build_plug(wedge, wavy(wedge, 0), Mount(2), Struts(0.2))
    assert inspect(plug, Triangles.of(plug.solid), 3e-3).wall.width == pytest.approx(0.2, abs=1e-3)


def test_the_simulated_volume_of_a_slab_of_air_is_a_frustum():
    wedge = coarse_wedge("annular", 3)
    rim, z = DRIVER.on_face(DRIVER.profile.length)
    cut = np.interp(12e-3, [z, DRIVER.plug_length], [rim, DRIVER.exit_radius])
    frustum = np.pi * 5e-3 / 3 * (cut**2 + cut * 13e-3 + 13e-3**2)
    volume = simulated_air_volume(wedge, off_zero(12e-3 - wedge.points[:, 2]))
    assert volume == pytest.approx(frustum, rel=1e-4)


def test_holes_and_flipped_triangles_are_not_watertight():
    cube = Triangles.of(Manifold.cube())
    flipped = np.concatenate([cube.corners[:1, ::-1], cube.corners[1:]])
    assert is_watertight(cube)
    assert not is_watertight(Triangles(cube.points, cube.corners[1:]))
    assert not is_watertight(Triangles(cube.points, flipped))


def test_bodies_that_touch_along_an_edge_are_watertight_in_single_precision():
    touching = Triangles.of(Manifold.cube() + Manifold.cube().translate((1, 1, 0)))
    exported = touching.in_single_precision()
    assert not is_watertight(touching)
    assert is_watertight(exported)
    assert exported.points == pytest.approx(touching.points, abs=1e-5)
