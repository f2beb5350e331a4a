"""One name, colour and stroke for each design, in every picture.

The colours are Okabe and Ito's, which readers with any common colour blindness can tell apart.
"""

from typing import NamedTuple, get_args

from ppipe.arrays import Reals
from ppipe.config.settings import DesignName
from ppipe.report.charts.chart import Curve, Stroke
from ppipe.study.designs import design_named
from ppipe.study.designs.base import Rating

BLUE, GREEN, ORANGE, RED = "#0072b2", "#009e73", "#e69f00", "#d55e00"
PURPLE, SKY, YELLOW, GREY, BLACK = "#cc79a7", "#56b4e9", "#f0e442", "#8a9099", "#1a1a1a"
VIOLET = "#5d3a9b"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, VIOLET, YELLOW)


class Style(NamedTuple):
    label: str
    colour: str
    stroke: Stroke

    def curve(self, frequencies: Reals, values: Reals) -> Curve:
        return Curve(self.label, frequencies / 1e3, values, self.colour, self.stroke)


IDEAL = Style("Ideal (target)", RED, "dash")
MEASURED = Style("Measured", BLACK, "solid")
_DESIGN_COLOURS = (PURPLE, BLUE, ORANGE, VIOLET, SKY, BLACK)  # in the order of `DesignName`


def style_of(name: str) -> Style:
    design = design_named(name)
    if design.rating is Rating.START:
        return Style(design.title, GREEN, "dot")
    colour = _DESIGN_COLOURS[get_args(DesignName).index(name) % len(_DESIGN_COLOURS)]
    return Style(design.title, colour, "solid" if design.lossy else "dashdot")
