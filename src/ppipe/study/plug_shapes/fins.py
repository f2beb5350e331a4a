"""Radial fins whose flank is a spline."""

from dataclasses import replace

from ppipe.arrays import Reals
from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.splines import has_flank, stored_flank, with_flank
from ppipe.design.optimize import CONSTRAINED
from ppipe.design.shapes.fins import Fins
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.fins.tracing import traced
from ppipe.study.plug_shapes.base import Offer, Request, Stored
from ppipe.study.plug_shapes.fin_limits import limited_fins, straight_flank, within_limits


def offer(request: Request) -> Offer:
    limited = limited_fins(request.settings, request.wedge.layout, request.design, _start(request))
    fins = Fins(limited.base, limited.limits, request.cut_scenarios())
    if not request.is_kept:  # its facets must keep the limits too
        fins = replace(fins, base=within_limits(fins))

    def stored(variables: Reals) -> Stored:
        return Stored(with_flank(design_dataset(fins.design(variables).phi), fins.flank(variables)))

    return Offer(fins, CONSTRAINED, stored)


def _start(request: Request) -> Flank | None:
    if not request.start:
        return None
    (design, wedge), layout = request.start, request.wedge.layout
    if has_flank(design):
        return stored_flank(design, layout)
    return traced(straight_flank(layout), wedge, design["phi"].values)
