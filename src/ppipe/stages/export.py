"""Export a design as a part, and measure the part."""

import numpy as np
import xarray as xr

from ppipe.artifacts.parts import write_3mf, write_stl
from ppipe.artifacts.sections import write_dxf, write_svg
from ppipe.artifacts.shapes import write_shape
from ppipe.solid.inspection import Inspection, inspect, simulated_air_volume
from ppipe.solid.plug import Plug, build_plug
from ppipe.solid.sections import cross_sections
from ppipe.solid.triangles import Triangles
from ppipe.stages.inputs import wedge_and_level_set
from ppipe.stages.job import Job
from ppipe.stages.stage import Stage, Work
from ppipe.units import MM_PER_M

STAGE = Stage(
    settings=("manufacturing",),
    inputs=("mesh", "design"),
    outputs={
        "part": "{design}/part.nc",
        "stl": "{design}/plug.stl",
        "threemf": "{design}/plug.3mf",
        "vtu": "{design}/shape.vtu",
        "sections": "{design}/sections.svg",
        "dxf": "{design}/sections.dxf",
    },
    work=Work(sweeps=10),
)


def run(job: Job) -> None:
    limits = job.settings.manufacturing
    wedge, phi = wedge_and_level_set(job)
    strut_mm = max(limits.strut_mm, limits.min_wall_mm)
    plug = build_plug(wedge, phi, limits.ring_mm / MM_PER_M, strut_mm / MM_PER_M)
    mesh = Triangles.of(plug.solid).in_single_precision()
    sections = cross_sections(plug)

    title = f"Phase plug: {job.design}"
    write_stl(job.outputs["stl"], mesh)
    write_3mf(job.outputs["threemf"], mesh, title)
    write_svg(job.outputs["sections"], sections, title)
    write_dxf(job.outputs["dxf"], sections)
    write_shape(job.outputs["vtu"], wedge, phi)
    found = inspect(plug, mesh, limits.taper_mm / MM_PER_M)
    job.write("part", _dataset(plug, found, simulated_air_volume(wedge, phi)))


def _dataset(plug: Plug, found: Inspection, simulated_air: float) -> xr.Dataset:
    positions = {
        f"{name}_position": ("axis", np.array(place.position) / MM_PER_M, {"units": "m"})
        for name, place in (("thinnest_wall", found.wall), ("narrowest_gap", found.gap))
    }
    sector = Triangles.of(plug.one_sector())
    shape = {
        "sector_points": (("point", "axis"), sector.points / MM_PER_M, {"units": "m"}),
        "sector_triangles": (("triangle", "corner"), sector.corners.astype("i4"), {"units": "1"}),
    }
    attributes = {
        "comment": "lengths in m, volumes in m3, angles in rad",
        "watertight": found.watertight,
        "pieces": found.pieces,
        "floating_pieces": found.pieces - 1,
        "air_volume": found.air_volume / MM_PER_M**3,
        "simulated_air_volume": simulated_air,
        "thinnest_wall": found.wall.width / MM_PER_M,
        "narrowest_gap": found.gap.width / MM_PER_M,
        "struts": plug.struts,
        "sector_angle": plug.sector,
    }
    return xr.Dataset({**positions, **shape}, coords={"axis": ["x", "y", "z"]}, attrs=attributes)
