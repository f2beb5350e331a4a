"""The section `optimizer`."""

from typing import Literal

from pydantic import Field

from ppipe.config.sections.base import Section


class OptimizerSettings(Section):
    """The shape optimizer."""

    shape: Literal["auto", "splines", "level_set"] = "auto"
    """What the optimizer moves: smooth rings or fins, or every node of the mesh, as the paper does.
    `auto` gives splines under the goal `smooth`, and to a study with a least wall or gap."""
    method: Literal["gauss_newton", "lbfgs", "bfgs"] = "gauss_newton"
    """For a level set: trust-region Gauss–Newton, L-BFGS, or the paper's dense BFGS."""
    max_evaluations: int = Field(default=100, ge=0, le=100_000)
    """Budget of evaluations for each design. Raising it continues a run; 0 keeps the start. Under
    the goal `smooth` the default is 500, which a run does not need. Rings whose entrances move
    spend up to the first 60 on trying starts, for the nominal part."""
    tolerance: float = Field(default=1e-3, ge=0, lt=1)
    """Stop when ten evaluations lower the objective by less than this share. Splines also stop
    when three steps gain less than ten times this share, plus twice this in dB."""
    start: str | None = None
    """Folder of a stored design to start from, such as `results/old/tracking`."""
