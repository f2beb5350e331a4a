"""Code that a search calls, or could, but that cannot change its numbers.

An edit of it, or an upgrade, must not throw hours of work away.
"""

from ppipe.config.settings import Settings
from ppipe.stages.attachments import solved_parts
from ppipe.study.designs.base import Design

READERS = ("ppipe.formats", "ppipe.textfiles")  # they count for a job that gets a user's file
BYSTANDERS = (
    *READERS,
    *("ppipe.config", "ppipe.stages.job", "ppipe.stages.checkpoint"),
    *("ppipe.artifacts.netcdf", "ppipe.artifacts.provenance"),
)


def beside_optimization(settings: Settings, design: Design) -> tuple[str, ...]:
    """Those, the mesher, and the alternatives that these settings do not choose."""
    layout, optimizer = settings.geometry.layout, settings.optimizer
    parts = solved_parts(settings) if design.attached else ()
    needed = {
        **dict.fromkeys(("geometry.gmsh_model", "geometry.gmsh_session"), False),
        "geometry.plane_mesh": False,
        "geometry.layouts.radial": layout == "radial" or optimizer.start,
        "geometry.layouts.annular": layout != "radial" or optimizer.start,
        "geometry.layouts.drawn": settings.geometry.section_file or optimizer.start,
        "design.start": optimizer.start,
        "design.optimizers.quasi_newton": optimizer.method != "gauss_newton",
        "artifacts.diaphragm": "diaphragm" in parts,
        "artifacts.horn": "horn" in parts,
    }
    return (*BYSTANDERS, *(f"ppipe.{name}" for name, used in needed.items() if not used))
