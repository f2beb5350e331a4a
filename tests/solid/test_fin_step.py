"""Fins of splines as a CAD solid, read back and held against the flank's own formula."""

import numpy as np
import pytest
import shapely
import trimesh
from shaped_plugs import study

from ppipe.geometry.driver import azimuth, from_cylindrical, in_section
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.gmsh_session import gmsh, gmsh_session
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.solid.fin_step import fin_step_of
from ppipe.solid.mount import BOLT_PATTERNS, Flange, Mount
from ppipe.solid.plug import build_plug
from ppipe.solid.step import agrees
from ppipe.solid.struts import Struts
from ppipe.study.checking.validation import validate
from ppipe.study.geometry import layout_of

SLITS = 5  # odd, so that the opposite of a slit is a fin
MOUNT = Mount(3, step=1, step_depth=2, taper=0.05, flange=Flange(4, 6.6, BOLT_PATTERNS["1inch"]))
DIAPHRAGMS = {
    "hollow dome": ("dome", {"slit_profile": [1, 0.9, 0.6]}),
    "convex dome": ("convex", {}),
    "tall convex dome": ("convex", {"dome_height_mm": 14, "plug_length_mm": 20}),
    "cone with a dust cap": ("kinked", {}),
    "ring": ("ring", {}),
    "ring with a closed rim": ("ring", {"slit_start_arc_mm": 2}),
}


def wavy_fins(shape, changes, reach=0.8):
    raw = study(shape)
    raw["geometry"] |= {"layout": "radial", "slits": SLITS, **changes}
    layout = layout_of(validate(raw).settings)
    waves = np.random.default_rng(0).uniform(0.8, 1, (5, 6))
    flank = Flank(layout, reach * Flank.straight(layout, 5, 6).shares * waves)
    wedge = mesh_wedge(layout, 2e-3)
    phi = usable_level_set(wedge, flank.level_set(wedge.points))
    return build_plug(wedge, phi, MOUNT, Struts(0.6)), flank


def surface_mesh(path):
    """Of the whole solid, and the nodes on its B-spline faces."""
    with gmsh_session({"Mesh.MeshSizeMax": 1.5}):
        gmsh.model.occ.importShapes(str(path))
        gmsh.model.occ.synchronize()
        mesh = gmsh.model.mesh
        mesh.generate(2)
        tags, points, _ = mesh.getNodes()
        corners = np.searchsorted(np.sort(tags), mesh.getElementsByType(2)[1]).reshape(-1, 3)
        faces = [f for f in gmsh.model.getEntities(2) if "BSpline" in gmsh.model.getType(*f)]
        flanks = [mesh.getNodes(*face, includeBoundary=True)[1].reshape(-1, 3) for face in faces]
    return trimesh.Trimesh(points.reshape(-1, 3)[tags.argsort()], corners, process=False), flanks


@pytest.mark.parametrize("name", DIAPHRAGMS)
def test_the_step_file_is_one_closed_solid_whose_flanks_are_the_designs(name, tmp_path, capfd):
    plug, flank = wavy_fins(*DIAPHRAGMS[name])
    step = fin_step_of(plug, flank)
    assert step.file.solids == 1
    assert agrees(step.file, plug)
    assert not capfd.readouterr().out

    (tmp_path / "plug.step").write_text(step.file.text)
    surface, flanks = surface_mesh(tmp_path / "plug.step")
    assert surface.is_watertight
    assert surface.euler_number == 2 - 2 * (SLITS + 4)  # a handle for each slit and each bolt
    assert surface.bounds.ravel() == pytest.approx(plug.solid.bounding_box(), abs=0.02)
    assert len(flanks) == 2 * SLITS
    points, half = np.vstack(flanks), np.pi / SLITS
    section, off_middle = in_section(points), abs((azimuth(points) + half) % (2 * half) - half)
    errors = section[:, 0] * abs(off_middle - flank.angles(section / 1e3))
    assert errors.max() < 0.006
    assert step.flank_error == pytest.approx(errors.max(), abs=0.003)
    outline = shapely.Polygon(1e3 * flank.layout.outline())
    assert shapely.distance(outline, shapely.points(section)).max() < 0.02


def test_the_first_bolt_hole_and_the_first_slit_lie_on_the_x_axis(tmp_path):
    (tmp_path / "plug.step").write_text(fin_step_of(*wavy_fins("dome", {})).file.text)
    places = [(38.0, 0.0, 22.0), (38.0, 0.7, 22.0), (10.0, 0.0, 15.0), (10.0, np.pi, 15.0)]
    with gmsh_session():
        (solid,) = gmsh.model.occ.importShapes(str(tmp_path / "plug.step"))
        gmsh.model.occ.synchronize()
        inside = [gmsh.model.isInside(*solid, from_cylindrical(*place)) for place in places]
    assert inside == [0, 1, 0, 1]


def test_flanks_that_cross_give_no_solid():
    assert fin_step_of(*wavy_fins("dome", {}, reach=1.2)) is None
