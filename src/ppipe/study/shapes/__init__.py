"""The shapes of diaphragm, one file each. `ShapeName` in the settings lists them."""

import importlib

from ppipe.study.shapes.base import DiaphragmShape


def shape_named(name: str) -> DiaphragmShape:
    shape: DiaphragmShape = importlib.import_module(f"{__name__}.{name}").SHAPE
    return shape
