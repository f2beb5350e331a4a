"""The section `solver`."""

from typing import Literal

from pydantic import Field

from ppipe.config.sections.base import Section


class SolverSettings(Section):
    """The frequency sweep."""

    method: Literal["fast", "direct"] = "fast"
    """`fast` factorizes once a design, `direct` once a frequency."""
    tolerance: float = Field(default=5e-4, ge=1e-12, le=1e-2)
    """Relative residual at which the fast sweep stops. Pressures err by about its square."""
    ghost_penalty: float = Field(default=1e-3, ge=0, le=10)
    """Unit-free weight of the term that stabilizes small cuts."""
