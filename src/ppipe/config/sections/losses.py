"""The section `losses`."""

from typing import Literal

from ppipe.config.sections.base import Section


class LossSettings(Section):
    """Where boundary layers are modelled."""

    walls: Literal["paper", "all"] = "paper"
    """`paper`: the diaphragm, the plug's face and the fins. `all` adds the chamber's rim, the
    slit's top and bottom and the plug's nose."""
