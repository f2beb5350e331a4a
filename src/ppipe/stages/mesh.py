"""Mesh the wedge, with the entrance that the search chose if there was one."""

from ppipe.artifacts.meshes import layout_from_json, mesh_dataset
from ppipe.geometry.meshing import mesh_wedge
from ppipe.stages.job import Job
from ppipe.stages.stage import Stage
from ppipe.study.geometry import layout_of
from ppipe.units import MM

STAGE = Stage(
    settings=("geometry", "mesh.size_mm", "manufacturing.min_gap_mm"),
    inputs=("entrance",),
    outputs={"mesh": "mesh.nc"},
)


def run(job: Job) -> None:
    if "entrance" in job.inputs:
        layout = layout_from_json(job.read("entrance", "entrance").attrs["layout"])
    else:
        layout = layout_of(job.settings)
    job.write("mesh", mesh_dataset(mesh_wedge(layout, job.settings.mesh.size_mm * MM)))
