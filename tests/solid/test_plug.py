"""The whole plug, judged as a slicer would judge it: from its STL file."""

import numpy as np
import pytest
import trimesh
from coarse_plugs import DRIVER, coarse_wedge, off_zero, wavy
from manifold3d import CrossSection

from ppipe.artifacts.parts import write_stl
from ppipe.geometry.driver import from_cylindrical
from ppipe.solid.inspection import simulated_air_volume
from ppipe.solid.mount import Mount
from ppipe.solid.plug import build_plug
from ppipe.solid.struts import Struts
from ppipe.solid.triangles import Triangles

RING = 2


def plug_of(wedge, phi):
    return build_plug(wedge, phi, Mount(RING), Struts(0.6))


def read_back(plug, folder):
    write_stl(folder / "plug.stl", Triangles.of(plug.solid).in_single_precision())
    return trimesh.load(folder / "plug.stl")


@pytest.mark.parametrize("layout", [("radial", 32), ("radial", 13), ("annular", 3)])
@pytest.mark.parametrize(("amplitude", "side"), [(0, 1), (0, -1), (0.4e-3, 1), (1.5e-3, -1)])
def test_the_stl_is_watertight_and_holds_the_simulated_air(layout, amplitude, side, tmp_path):
    wedge = coarse_wedge(*layout)
    phi = wavy(wedge, amplitude, seed=layout[1], side=side)
    mesh = read_back(plug_of(wedge, phi), tmp_path)
    assert mesh.is_volume
    hold_all = CrossSection.even_odd(1e3 * wedge.layout.outline()).revolve(200)
    air = (hold_all - Triangles(mesh.vertices, mesh.faces).solid()).volume()
    assert air == pytest.approx(1e9 * simulated_air_volume(wedge, phi), rel=0.01)


@pytest.mark.parametrize("layout", [("radial", 12), ("annular", 3)])
def test_a_level_set_that_is_nearly_zero_on_many_nodes_stays_watertight(layout, tmp_path):
    wedge = coarse_wedge(*layout)
    phi = wavy(wedge, 0.4e-3)
    grazed = (np.abs(phi) < 0.5e-3) & (DRIVER.progress(wedge.points) > 0.1)
    signs = np.random.default_rng(0).choice([-1, 1], len(phi))
    phi = wedge.tied(np.where(grazed, 1e-12 * signs, phi))
    assert read_back(plug_of(wedge, phi), tmp_path).is_volume


@pytest.mark.parametrize("side", [-1, 1])
def test_every_radial_slit_is_open_from_the_face_to_the_exit(side):
    wedge = coarse_wedge("radial", 13)
    plug = plug_of(wedge, wavy(wedge, 0, side=side))
    assert (plug.pieces, plug.solid.genus()) == (1, 13)
    for angle in np.arange(13) * 2 * np.pi / 13:
        through, blocked = (
            from_cylindrical(np.array([20.0, 8.0]), angle + turn, np.array([0.0, 18.0]))
            for turn in (0, np.pi / 13)
        )
        assert not plug.solid.ray_cast(*map(tuple, through))
        assert plug.solid.ray_cast(*map(tuple, blocked))


def test_the_plug_spans_the_face_the_exit_and_the_ring():
    wedge = coarse_wedge("radial", 12)
    outside = 1e3 * DRIVER.face.points()[-1, 0] + RING
    expected = (-outside, -outside, 0.5, outside, outside, 17)
    box = plug_of(wedge, wavy(wedge, 0)).solid.bounding_box()
    assert box == pytest.approx(expected, abs=5e-3)


def test_struts_hold_the_rings_in_one_piece_and_leave_a_body_of_revolution_between_them():
    wedge = coarse_wedge("annular", 3)
    blunt_rings = np.minimum(wedge.baseline, 12e-3 - wedge.points[:, 2])
    plug = plug_of(wedge, off_zero(blunt_rings))
    assert (plug.pieces, plug.struts) == (1, 3)
    assert plug.solid.genus() == 3 * 3  # each strut parts each slit

    def crossings(degrees):
        ray = from_cylindrical(np.array([0.1, 40.0]), np.radians(degrees), np.array([8.0, 8.0]))
        return [np.hypot(*hit.position[:2]) for hit in plug.solid.ray_cast(*map(tuple, ray))]

    assert len(crossings(20)) == 7
    assert crossings(217.3) == pytest.approx(crossings(20), abs=5e-3)


def test_an_island_in_each_fin_is_a_piece_of_its_own():
    wedge = coarse_wedge("radial", 12)
    on_fin = from_cylindrical(np.array(10e-3), wedge.layout.wedge_angle, np.array(14e-3))
    island = 1.6e-3 - np.linalg.norm(wedge.points - on_fin, axis=1)
    short_fin = np.minimum(wedge.baseline, 9e-3 - wedge.points[:, 2])
    assert plug_of(wedge, off_zero(short_fin)).pieces == 1
    assert plug_of(wedge, off_zero(np.maximum(short_fin, island))).pieces == 1 + 12


def test_an_island_on_the_axis_of_an_annular_plug_is_a_piece_of_its_own():
    wedge = coarse_wedge("annular", 3)
    island = 1.5e-3 - np.linalg.norm(wedge.points - [0, 0, 14e-3], axis=1)
    short = np.minimum(wedge.baseline, 10e-3 - wedge.points[:, 2])
    volumes = [
        p.volume() for p in plug_of(wedge, off_zero(np.maximum(short, island))).solid.decompose()
    ]
    assert len(volumes) == 2
    assert min(volumes) == pytest.approx(1e9 * simulated_air_volume(wedge, -island), rel=0.01)
