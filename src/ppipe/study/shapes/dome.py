"""The paper's dome, with the plug in its hollow. It is an exact sphere, and so has no points."""

from ppipe.study.shapes.base import DiaphragmShape, Proportion

SHAPE = DiaphragmShape(
    proportions=(
        Proportion("dome_height_mm", "diaphragm_diameter_mm", 0.5, "half the diaphragm's diameter"),
    ),
)
