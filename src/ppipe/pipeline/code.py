"""Where the code of a job begins and ends."""

from collections.abc import Collection
from typing import get_args

from ppipe.config.settings import DesignName
from ppipe.pipeline.sources import Code
from ppipe.study.designs import BASELINE

_DESIGNS = "ppipe.study.designs"
# These change no job's result.
_PLUMBING = ("ppipe.errors", "ppipe.artifacts.atomic", "ppipe.stages.progress")


def code_of(stage: str, design: str, ignored: Collection[str] = ()) -> Code:
    designs = (design,) if design else (BASELINE, *get_args(DesignName))
    return Code(
        names=((f"ppipe.stages.{stage}", "run"), ("ppipe.stages.job", "Job")),
        ignored=(*_PLUMBING, *ignored),
        loads=tuple(
            ((_DESIGNS, "design_named"), (f"{_DESIGNS}.{name}", "DESIGN")) for name in designs
        ),
    )
