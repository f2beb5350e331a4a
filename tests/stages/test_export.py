"""The export stage, from a mesh and a design to the files and figures of the part."""

import ezdxf
import numpy as np
import pytest
import shapely
import trimesh
import xarray as xr
from coarse_plugs import coarse_wedge, wavy

from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.meshes import mesh_dataset
from ppipe.artifacts.netcdf import read_dataset, write_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.artifacts.splines import with_flank
from ppipe.config.settings import Settings
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.gmsh_session import gmsh, gmsh_session
from ppipe.geometry.level_set import makeable_level_set
from ppipe.stages import export
from ppipe.stages.job import Job

FILES = {
    "stl": "plug.stl",
    "threemf": "plug.3mf",
    "vtu": "shape.vtu",
    "sections": "sections.svg",
    "dxf": "sections.dxf",
    "part": "part.nc",
}


def test_export_writes_every_file_and_reports_the_part_in_metres(tmp_path):
    wedge = coarse_wedge("radial", 32)
    inputs = {"mesh": tmp_path / "mesh.nc", "design": tmp_path / "design.nc"}
    design = xr.Dataset({"phi": ("node", wavy(wedge, 0), {"units": "m"})})
    write_dataset(inputs["mesh"], mesh_dataset(wedge), "mesh", Provenance())
    write_dataset(inputs["design"], design, "design", Provenance())
    outputs = {role: tmp_path / name for role, name in FILES.items()}
    settings = Settings(manufacturing={"ring_mm": 5, "taper_mm": 2})

    export.run(Job(settings, "baseline", inputs, outputs))

    assert all(path.stat().st_size for path in outputs.values())
    assert trimesh.load(outputs["stl"]).extents == pytest.approx([62.98, 62.98, 16.5], abs=0.01)
    part = read_dataset(outputs["part"], "part")
    counts = [part.attrs[name] for name in ("watertight", "pieces", "floating_pieces", "struts")]
    assert counts == [1, 1, 0, 0]
    assert part.air_volume == pytest.approx(part.simulated_air_volume, rel=0.01)
    assert part.narrowest_gap == pytest.approx(wedge.layout.narrowest_entrance, rel=0.05)
    assert np.array(part.thinnest_wall_position)[2] == pytest.approx(15e-3, abs=0.2e-3)
    sector = trimesh.Trimesh(1e3 * part.sector_points.values, part.sector_triangles, process=False)
    whole = sector.volume * 2 * np.pi / part.sector_angle
    assert whole == pytest.approx(trimesh.load(outputs["stl"]).volume, rel=1e-3)


def export_annular(folder, amplitude, *roles):
    wedge = coarse_wedge("annular", 2)
    inputs = {"mesh": folder / "mesh.nc", "design": folder / "design.nc"}
    design = design_dataset(makeable_level_set(wedge, wavy(wedge, amplitude)))
    write_dataset(inputs["mesh"], mesh_dataset(wedge), "mesh", Provenance())
    write_dataset(inputs["design"], design, "design", Provenance())
    outputs = {role: folder / role for role in (*FILES, "outline", *roles)}
    export.run(Job(Settings(mounting={"flange": "1inch"}), "system", inputs, outputs))
    return read_dataset(outputs["part"], "part")


def drawn_rings(folder):
    """Those of outline.dxf, from the axis outward."""
    lines = ezdxf.readfile(folder / "outline").modelspace().query("POLYLINE")
    rings = [shapely.Polygon([point.vec2 for point in line.points()]) for line in lines]
    return sorted(rings, key=lambda ring: ring.centroid.x)


def test_each_ring_is_a_solid_of_its_own_and_together_they_are_the_plug(tmp_path):
    part = export_annular(tmp_path, 0.4e-3, "rings")
    files = sorted((tmp_path / "rings").iterdir())
    assert [path.name for path in files] == ["ring_1.step", "ring_2.step", "ring_3.step"]
    assert (part.ring_steps, part.ring_steps_checked) == (3, 1)
    with gmsh_session():
        solids = [gmsh.model.occ.importShapes(str(path)) for path in files]
        volumes = [gmsh.model.occ.getMass(*solid) for (solid,) in solids]
    assert sum(volumes) == pytest.approx(trimesh.load(tmp_path / "stl", "stl").volume, rel=2e-3)
    for section, volume in zip(drawn_rings(tmp_path), volumes[:2], strict=False):
        assert volume == pytest.approx(2 * np.pi * section.centroid.x * section.area, rel=3e-3)


def scanned_undercut(ring):
    def air(radius):
        line = shapely.LineString([(radius, -100), (radius, 100)])
        passes = shapely.get_parts(ring.intersection(line))
        heights = np.sort(shapely.bounds(passes)[:, 1::2].ravel())
        return np.diff(heights)[1::2].max(initial=0)

    return max(map(air, np.arange(ring.bounds[0] + 1e-4, ring.bounds[2], 4e-3)))


def test_wavy_walls_have_an_undercut_and_straight_ones_with_a_flange_have_none(tmp_path):
    straight = export_annular(tmp_path, 0)
    assert straight.undercut == 0
    assert "ring_steps" not in straight.attrs
    part = export_annular(tmp_path, 1e-3)
    rings = drawn_rings(tmp_path)
    assert part.undercut > 0.5e-3
    assert 1e3 * part.undercut == pytest.approx(max(map(scanned_undercut, rings)), rel=0.02)


@pytest.mark.parametrize("kind", ["splines", "crossing splines", "edited", "level set"])
def test_only_fins_of_splines_have_a_step_file_and_none_stays_from_an_earlier_run(tmp_path, kind):
    wedge = coarse_wedge("radial", 32)
    reach = 1.1 if kind == "crossing splines" else 0.7
    flank = Flank(wedge.layout, reach * Flank.straight(wedge.layout, 4, 4).shares)
    design = design_dataset(flank.level_set(wedge.points))
    if kind != "level set":
        design = with_flank(design, flank)
    if kind == "edited":
        design["phi"].values += 1e-5
    inputs = {"mesh": tmp_path / "mesh.nc", "design": tmp_path / "design.nc"}
    write_dataset(inputs["mesh"], mesh_dataset(wedge), "mesh", Provenance())
    write_dataset(inputs["design"], design, "design", Provenance())
    outputs = {role: tmp_path / role for role in (*FILES, "step")}
    outputs["step"].write_text("of another design")

    export.run(Job(Settings(), "system", inputs, outputs))

    part = read_dataset(outputs["part"], "part").attrs
    assert outputs["step"].exists() == ("step_faces" in part) == (kind == "splines")
    assert part.get("step_checked") == {"splines": 1, "crossing splines": 0}.get(kind)
    if kind == "splines":
        assert outputs["step"].read_text().count("B_SPLINE_SURFACE_WITH_KNOTS") == 64
        assert part["step_flank_error"] < 5e-6
