"""The section `target`."""

from typing import Annotated, Literal

from pydantic import Field

from ppipe.config.sections.base import Positive, Section


class TargetSettings(Section):
    """The ideal response: the lumped driver's, delayed."""

    ratio: Literal["exit", "slit"] | Positive = "exit"
    """Area ratio of the lumped driver: diaphragm over exit, diaphragm over slits, or a number."""
    delay: Literal["fitted", "geometric"] | Annotated[float, Field(ge=0, le=5000)] = "fitted"
    """Length of the delay: fitted to each design, plug plus waveguide, or a length in mm."""
