"""The section `optimizer`."""

from typing import Literal

from pydantic import Field

from ppipe.config.sections.base import Section


class OptimizerSettings(Section):
    """The shape optimizer."""

    method: Literal["gauss_newton", "lbfgs", "bfgs"] = "gauss_newton"
    """Trust-region Gauss–Newton, L-BFGS, or the paper's dense BFGS."""
    max_evaluations: int = Field(default=100, ge=0, le=100_000)
    """Budget of evaluations for each design. Raising it continues a run; 0 keeps the start."""
    tolerance: float = Field(default=1e-3, ge=0, lt=1)
    """Stop when ten evaluations lower the objective by less than this share."""
    start: str | None = None
    """Folder of a stored design to start from, such as `results/old/tracking`."""
