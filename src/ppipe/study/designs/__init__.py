"""The designs, one file each. `DesignName` in the settings lists them."""

import importlib

from ppipe.study.designs.base import Design

BASELINE = "baseline"


def design_named(name: str) -> Design:
    """Imported on demand, so that one design's code is no part of another's."""
    design: Design = importlib.import_module(f"{__name__}.{name}").DESIGN
    return design
