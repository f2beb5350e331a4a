"""What the stages that solve a design all read."""

from ppipe.arrays import Reals
from ppipe.artifacts.designs import mesh_file_of
from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.splines import exact_level_set
from ppipe.errors import ShapeError
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.wedge import Wedge
from ppipe.stages.job import Job


def stored_level_set(job: Job) -> tuple[Wedge, Reals]:
    """The design's φ, and the mesh that it is on."""
    design = job.read("design", "design")
    wedge = load_mesh(mesh_file_of(job.inputs["design"], design, job.inputs["mesh"]))
    try:
        return wedge, usable_level_set(wedge, design["phi"].values)
    except ShapeError as error:
        raise ShapeError(f"{job.inputs['design']}: {error}") from None


def wedge_and_level_set(job: Job) -> tuple[Wedge, Reals]:
    """The design exactly, which for rings of splines takes a mesh that follows their walls."""
    return exact_level_set(job.read("design", "design"), *stored_level_set(job))
