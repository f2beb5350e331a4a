"""The wedge's mesh: its regions, its boundary and its split plug face."""

import numpy as np
import pytest
from scipy.integrate import quad
from skfem import MeshTet

from benchmarks.verification.plugs import wedge
from ppipe.config.settings import Settings
from ppipe.geometry.labels import Face, Region
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.wedge import signed_volumes

# The paper's driver, in metres.
ANGLE, DOME, DEPTH, START = np.pi / 6, 28e-3 / (np.pi / 6), 0.5e-3, 10e-3
LENGTH, NOSE, EXIT, WAVEGUIDE = 17e-3, 4.6e-3, 13e-3, 33e-3
FACE, SLIT_ANGLE = DOME - DEPTH, 9.3773e-3


@pytest.fixture(params=["radial", "annular"])
def mesh(request):
    return wedge(1.2, layout=request.param)


def plug_volume(start_angle, nose):
    """Per radian: ∮ r²/2 dz around the section, whose straight sides sweep truncated cones."""

    def cone(angle, end_radius):
        r, z = FACE * np.sin(angle), DOME - FACE * np.cos(angle)
        return (LENGTH - z) * (r**2 + r * end_radius + end_radius**2) / 6

    face = quad(lambda angle: (FACE * np.sin(angle)) ** 3 / 2, start_angle, ANGLE)[0]
    return face + cone(ANGLE, EXIT) - cone(start_angle, nose)


def area(mesh, kind):
    a, b, c = mesh.points[mesh.faces[mesh.face_kind == kind]].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def test_each_region_has_the_volume_of_its_closed_form(mesh):
    angle = mesh.layout.wedge_angle
    if mesh.layout.revolved:
        plug = [0, angle * plug_volume(0, 0)]
    else:
        plug = plug_volume(START / DOME, NOSE) * np.array([SLIT_ANGLE, np.pi / 32 - SLIT_ANGLE])
    chamber = angle * (DOME**3 - FACE**3) / 3 * (1 - np.cos(ANGLE))
    volumes = signed_volumes(mesh.points, mesh.tetrahedra)
    assert volumes.min() > 0
    expected = [chamber, *plug, angle * EXIT**2 / 2 * WAVEGUIDE]
    np.testing.assert_allclose(np.bincount(mesh.region, volumes), expected, rtol=3e-3)


def test_the_boundarys_parts_have_their_areas(mesh):
    angle, cap = mesh.layout.wedge_angle, 1 - np.cos(ANGLE)
    assert area(mesh, Face.DIAPHRAGM) == pytest.approx(angle * DOME**2 * cap, rel=2e-3)
    assert area(mesh, Face.OUTLET) == pytest.approx(angle * EXIT**2 / 2, rel=2e-3)
    assert area(mesh, Face.WAVEGUIDE_WALL) == pytest.approx(angle * EXIT * WAVEGUIDE, rel=2e-3)
    open_share = 1 - area(mesh, Face.PLUG_FACE) / (angle * FACE**2 * cap)
    assert open_share == pytest.approx(1 / 12, rel=0.02)


def test_regions_conform_so_that_no_inner_face_counts_as_boundary(mesh):
    topology = MeshTet(mesh.points.T.copy(), mesh.tetrahedra.T.copy())
    assert len(mesh.faces) == len(topology.boundary_facets())
    rim, start = np.array([[np.sin(a), -np.cos(a)] for a in (ANGLE, START / DOME)]) * FACE

    def side(face_point, radius):
        slant = np.hypot(face_point[0] - radius, LENGTH - DOME - face_point[1])
        return (face_point[0] + radius) / 2 * slant

    sides = DEPTH * (DOME + FACE) / 2 * np.sin(ANGLE) + side(rim, EXIT)
    sides += 0 if mesh.layout.revolved else side(start, NOSE) + NOSE**2 / 2
    assert area(mesh, Face.SIDE) == pytest.approx(mesh.layout.wedge_angle * sides, rel=2e-3)


def test_the_chamber_and_the_design_region_share_no_node_behind_solid(mesh):
    shared = mesh.design_nodes & mesh.nodes_of(mesh.region == Region.CHAMBER)
    assert shared.any() and (mesh.baseline[shared] <= 0).all()
    assert (mesh.baseline[mesh.held_nodes & ~shared] > 0).all()


@pytest.mark.parametrize("layout", ["radial", "annular"])
def test_the_same_settings_give_the_same_mesh(layout):
    first = wedge(2.0, layout=layout)
    mesh_wedge(first.layout, 3e-3)  # gmsh must keep nothing from one model to the next
    second = mesh_wedge(first.layout, first.size)
    for name in ("points", "tetrahedra", "region", "faces", "face_kind", "baseline", "independent"):
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name))


def test_the_default_mesh_has_about_the_papers_number_of_design_variables():
    mesh = wedge(Settings().mesh.size_mm)
    assert (mesh.design_nodes & ~mesh.held_nodes).sum() == pytest.approx(4933, rel=0.1)
    assert mesh.layout.estimated_cells(mesh.size) == pytest.approx(len(mesh.tetrahedra), rel=0.2)
