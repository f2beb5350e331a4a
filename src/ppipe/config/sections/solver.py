"""The section `solver`."""

from typing import Literal

from pydantic import Field

from ppipe.acoustics.method import Method
from ppipe.config.sections.base import Section


class SolverSettings(Section):
    """The frequency sweep."""

    method: Literal["fast", "direct"] = "fast"
    """`fast` factorizes once a design, `direct` once a frequency."""
    tolerance: float = Field(default=Method.tolerance, ge=1e-12, le=1e-2)
    """Relative residual at which the fast sweep stops. Pressures err by about its square."""
    ghost_penalty: float = Field(default=Method.ghost_penalty, ge=0, le=10)
    """Unit-free weight of the term that stabilizes small cuts."""
