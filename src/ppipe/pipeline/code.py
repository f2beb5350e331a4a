"""Where the code of a job begins and ends."""

from collections.abc import Collection, Iterable
from typing import get_args

from ppipe.config.sections.geometry import ShapeName
from ppipe.config.sections.load import LoadName
from ppipe.config.settings import DesignName
from ppipe.pipeline.modules import Name
from ppipe.pipeline.sources import Code
from ppipe.study.designs import BASELINE

# These change no job's result.
_PLUMBING = ("ppipe.errors", "ppipe.artifacts.atomic", "ppipe.stages.progress")


def code_of(stage: str, design: str, ignored: Collection[str] = ()) -> Code:
    designs = (design,) if design else (BASELINE, *get_args(DesignName))
    return Code(
        names=((f"ppipe.stages.{stage}", "run"), ("ppipe.stages.job", "Job")),
        ignored=(*_PLUMBING, *ignored),
        loads=(
            *_by_name("designs", "design_named", "DESIGN", designs),
            *_by_name("loads", "load_named", "LOAD", get_args(LoadName)),
            *_by_name("shapes", "shape_named", "SHAPE", get_args(ShapeName)),
        ),
    )


def _by_name(
    folder: str, loader: str, declared: str, names: Iterable[str]
) -> list[tuple[Name, Name]]:
    """What a function of study/ imports at run time, which its syntax does not show."""
    package = f"ppipe.study.{folder}"
    return [((package, loader), (f"{package}.{name}", declared)) for name in names]
