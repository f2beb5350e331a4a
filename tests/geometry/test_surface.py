"""The air's boundary, checked through the volumes and areas that it must enclose."""

import numpy as np
import pytest
import trimesh
from coarse_plugs import DRIVER, coarse_wedge, off_zero, wavy

from ppipe.geometry.surface import Wall, air_surface, mirrored, plug_surface
from ppipe.geometry.wedge import Face, Region, signed_volumes

LAYOUTS = [("radial", 12), ("annular", 3)]


def as_mesh(surface):
    return trimesh.Trimesh(surface.points, surface.triangles, process=False)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(3))
def test_the_surface_of_wavy_air_is_closed_and_faces_outward(layout, seed):
    wedge = coarse_wedge(*layout)
    assert as_mesh(air_surface(wedge, wavy(wedge, 1e-3, seed))).is_volume


@pytest.mark.parametrize("sign", [-1, 1])
def test_a_design_region_of_one_material_leaves_whole_cells(sign):
    wedge = coarse_wedge("radial", 12)
    surface = air_surface(wedge, np.full(len(wedge.points), sign * 1e-3))
    air = (wedge.region != Region.DESIGN) | (sign < 0)
    expected = signed_volumes(wedge.points, wedge.tetrahedra)[air].sum()
    assert as_mesh(surface).volume == pytest.approx(expected, rel=1e-10)
    assert Wall.CUT not in surface.kind
    assert (Wall.EXPOSED in surface.kind) == (sign > 0)


def test_a_plane_level_set_gives_a_plane_wall_that_faces_the_solid():
    wedge = coarse_wedge("radial", 12)
    surface = air_surface(wedge, off_zero(12.3e-3 - wedge.points[:, 2]))
    wall = as_mesh(surface.select(surface.kind == Wall.CUT))
    assert wall.vertices[:, 2] == pytest.approx(12.3e-3, abs=1e-6)
    # The top and bottom of the plug's hold-all are cones from the slit's ends to the exit's.
    ends = DRIVER.on_face(np.array([10e-3, 28e-3]))
    inner, outer = (
        np.interp(12.3e-3, [z, DRIVER.plug_length], [r, at_exit])
        for (r, z), at_exit in zip(ends, (DRIVER.nose_radius, DRIVER.exit_radius), strict=True)
    )
    angle = wedge.layout.wedge_angle - wedge.layout.mean_slit_angle
    facing_back = -wall.triangles_cross[:, 2].sum() / 2
    assert facing_back == pytest.approx(angle / 2 * (outer**2 - inner**2), rel=5e-3)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_mirrored_wedges_close_into_the_whole_air(layout):
    wedge = coarse_wedge(*layout)
    surface = air_surface(wedge, wavy(wedge, 0.3e-3))
    open_sided = surface.select(surface.kind != Face.SYMMETRY)
    whole = as_mesh(mirrored(open_sided, wedge.layout.wedge_angle, round(wedge.copies)))
    assert whole.is_volume
    assert whole.volume == pytest.approx(wedge.copies * as_mesh(surface).volume, rel=1e-9)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_plug_face_is_open_by_the_compression_ratio_and_faces_the_diaphragm(layout):
    wedge = coarse_wedge(*layout)
    surface = plug_surface(wedge, wavy(wedge, 0))
    face = as_mesh(surface.select(surface.kind == Face.PLUG_FACE))
    cap = wedge.layout.wedge_angle * DRIVER.face.radius**2 * (1 - np.cos(np.pi / 6))
    assert 1 - face.area / cap == pytest.approx(1 / DRIVER.compression_ratio, rel=0.02)
    assert (face.triangles_cross[:, 2] < 0).all()
