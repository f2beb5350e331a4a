"""Export a design as a part, and measure the part."""

from pathlib import Path

import numpy as np
import xarray as xr

from ppipe.arrays import Reals
from ppipe.artifacts.atomic import atomic_path
from ppipe.artifacts.parts import write_3mf, write_step, write_stl
from ppipe.artifacts.sections import write_dxf, write_outline, write_svg
from ppipe.artifacts.shapes import write_shape
from ppipe.artifacts.splines import has_flank, stored_flank
from ppipe.geometry.cad import StepFile
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.wedge import Wedge
from ppipe.solid.fin_step import fin_step_of
from ppipe.solid.inspection import Inspection, inspect, simulated_air_volume
from ppipe.solid.mount import Mount
from ppipe.solid.plug import Plug, build_plug, meridian_section
from ppipe.solid.rings import undercut
from ppipe.solid.sections import cross_sections
from ppipe.solid.step import agrees, ring_steps, step_of
from ppipe.solid.struts import Struts
from ppipe.solid.triangles import Triangles
from ppipe.stages.inputs import wedge_and_level_set
from ppipe.stages.job import Job
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.part import mount_of, strut_thickness
from ppipe.study.struts import quiet_struts_of
from ppipe.units import MM_PER_M


def run(job: Job) -> None:
    wedge, phi = wedge_and_level_set(job)
    struts, heard = _struts(job, wedge, phi)
    plug = build_plug(wedge, phi, mount_of(job.settings), struts)
    mesh = Triangles.of(plug.solid).in_single_precision()
    sections = cross_sections(plug)

    title = f"Phase plug: {job.design}"
    write_stl(job.outputs["stl"], mesh)
    write_3mf(job.outputs["threemf"], mesh, title)
    write_svg(job.outputs["sections"], sections, title)
    write_dxf(job.outputs["dxf"], sections)
    write_shape(job.outputs["vtu"], wedge, phi)
    found = inspect(plug, mesh, job.settings.manufacturing.taper_mm / MM_PER_M)
    part = _dataset(plug, found, simulated_air_volume(wedge, phi)).assign_attrs(heard)
    if plug.revolved:
        unmounted = meridian_section(wedge, phi, Mount(job.settings.manufacturing.ring_mm))
        part.attrs["undercut"] = max(map(undercut, unmounted.decompose())) / MM_PER_M
        if "outline" in job.outputs:
            write_outline(job.outputs["outline"], unmounted.to_polygons())
    if "step" in job.outputs:
        part.attrs |= _export_step(job, plug, wedge.layout)
    if "rings" in job.outputs:
        part.attrs |= _export_rings(job.outputs["rings"], plug)
    job.write("part", part)


def _export_step(job: Job, plug: Plug, layout: Layout) -> dict[str, float]:
    """Fins that turned out to be a level set have no file, and keep none from an earlier run."""
    path = job.outputs["step"]
    path.unlink(missing_ok=True)
    if plug.revolved:
        return _write_checked(path, step_of(plug, plug.revolved), plug)
    if not has_flank(design := job.read("design", "design")):
        return {}
    if (step := fin_step_of(plug, stored_flank(design, layout))) is None:
        return {"step_checked": False}
    return _write_checked(path, step.file, plug) | {"step_flank_error": step.flank_error / MM_PER_M}


def _write_checked(path: Path, step: StepFile, plug: Plug) -> dict[str, float]:
    write_step(path, step.text)
    return {"step_checked": agrees(step, plug), "step_faces": step.faces}


def _export_rings(path: Path, plug: Plug) -> dict[str, int]:
    """A ring that cannot be built leaves its number out."""
    steps = ring_steps(plug, plug.revolved) if plug.revolved else []
    with atomic_path(path) as folder:
        folder.mkdir()
        for number, (step, _) in enumerate(steps, 1):
            if step:
                name = f"ring_{number}"
                write_step(folder / f"{name}.step", step.text, name, f"Ring {number}")
    if not steps:
        return {}
    return {"ring_steps": len(steps), "ring_steps_checked": all(right for _, right in steps)}


def _struts(job: Job, wedge: Wedge, phi: Reals) -> tuple[Struts, dict[str, float]]:
    """The struts, and what is known of their effect."""
    settings = job.settings
    if settings.manufacturing.struts == "plain" or not wedge.layout.revolved:
        return Struts(strut_thickness(settings)), {}
    design, inputs = design_named(job.design), StudyInputs.stored(job.inputs)
    placed = quiet_struts_of(settings, wedge, phi, design, inputs)
    return placed.struts, {"strut_change_db": placed.change_db}


def _dataset(plug: Plug, found: Inspection, simulated_air: float) -> xr.Dataset:
    positions = {
        f"{name}_position": ("axis", np.array(place.position) / MM_PER_M, {"units": "m"})
        for name, place in (("thinnest_wall", found.wall), ("narrowest_gap", found.gap))
    }
    sector = Triangles.of(plug.one_sector)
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
