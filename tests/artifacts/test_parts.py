"""STL and 3MF files, read back without the code that wrote them."""

import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from manifold3d import Manifold

from ppipe.artifacts.parts import write_3mf, write_stl
from ppipe.solid.triangles import Triangles

BRICK = Triangles.of(Manifold.cube((1, 2, 3.5))).in_single_precision()


def test_an_stl_holds_the_solid_its_outward_normals_and_a_format_version(tmp_path):
    write_stl(tmp_path / "brick.stl", BRICK)
    with (tmp_path / "brick.stl").open("rb") as stream:
        stored = trimesh.exchange.stl.load_stl_binary(stream)
    mesh = trimesh.Trimesh(stored["vertices"], stored["faces"])
    assert mesh.volume == pytest.approx(7)
    assert stored["face_normals"] == pytest.approx(mesh.face_normals)
    assert "format_version 1" in stored["metadata"]["header"]


def test_a_3mf_holds_the_solid_in_millimetres_and_its_title_as_text(tmp_path):
    title = 'a <b> & "c" {d} 100%'
    write_3mf(tmp_path / "brick.3mf", BRICK, title)
    with zipfile.ZipFile(tmp_path / "brick.3mf") as archive:
        target = ElementTree.fromstring(archive.read("_rels/.rels"))[0].get("Target")
        model = ElementTree.fromstring(archive.read(target.lstrip("/")))
    points = [[float(v.get(axis)) for axis in "xyz"] for v in model.iterfind(".//{*}vertex")]
    corners = [[int(t.get(f"v{n}")) for n in "123"] for t in model.iterfind(".//{*}triangle")]
    mesh = trimesh.Trimesh(np.array(points), np.array(corners))
    metadata = {entry.get("name"): entry.text for entry in model.iterfind("{*}metadata")}
    assert model.get("unit") == "millimeter"
    assert mesh.is_volume
    assert mesh.volume == pytest.approx(7)
    assert (metadata["Title"], metadata["ppipe:format_version"]) == (title, "1")


def test_a_3mf_is_built_on_the_bed_with_its_exit_plane_down(tmp_path):
    cone = Manifold.cylinder(5, 1, 20, 48).translate((0, 0, 0.4))
    write_3mf(tmp_path / "cone.3mf", Triangles.of(cone).in_single_precision(), "cone")
    with zipfile.ZipFile(tmp_path / "cone.3mf") as archive:
        model = ElementTree.fromstring(archive.read("3D/3dmodel.model"))
    points = np.array([[float(v.get(a)) for a in "xyz"] for v in model.iterfind(".//{*}vertex")])
    transform = np.array(model.find(".//{*}item").get("transform").split(), float).reshape(4, 3)
    placed = points @ transform[:3] + transform[3]
    assert np.linalg.det(transform[:3]) == pytest.approx(1)
    assert placed.min(axis=0) == pytest.approx([10, 10, 0], abs=1e-5)
    assert np.ptp(placed[placed[:, 2] < 1e-5, 0]) == pytest.approx(40)
