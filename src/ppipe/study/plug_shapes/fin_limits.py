"""The spline fins that a study starts from, and their limits. No solver is loaded."""

from dataclasses import replace

import numpy as np

from ppipe.config.settings import Settings
from ppipe.design.feasible import nearest_within
from ppipe.design.shapes.limited_fins import LimitedFins
from ppipe.errors import NoRoomError
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.fins.limits import FinLimits
from ppipe.geometry.layouts.base import Layout, millimetres
from ppipe.geometry.layouts.radial import Radial
from ppipe.study.designs.base import Design
from ppipe.study.geometry import limits_of
from ppipe.study.shaping import has_undercuts

_ACROSS, _ALONG = 16, 20  # coefficients: with 12 by 15, a target is missed by a quarter more


def straight_flank(layout: Layout) -> Flank:
    assert isinstance(layout, Radial)
    return Flank.straight(layout, _ACROSS, _ALONG)


def limited_fins(
    settings: Settings, layout: Layout, design: Design, start: Flank | None = None
) -> LimitedFins:
    """All zeros give the design nearest to the start that keeps the limits."""
    given, base = limits_of(settings), start or straight_flank(layout)
    # Without a limit, a fin is still no thinner than the slit at its narrowest can be.
    wall, gap = (
        limit or layout.narrowest_entrance / 2 for limit in (given.min_wall, given.min_gap)
    )
    draft = not has_undercuts(settings, design)
    fins = LimitedFins(base, FinLimits(base, wall, gap, given.taper, draft))
    if start and not settings.optimizer.max_evaluations:
        return fins
    return replace(fins, base=within_limits(fins))


def within_limits(fins: LimitedFins) -> Flank:
    if (found := nearest_within(fins, np.zeros(fins.count))) is not None:
        return fins.flank(found)
    limits = fins.limits
    raise NoRoomError(
        f"There is no room for {fins.base.layout.slits.count} smooth fins with walls of "
        f"{millimetres(limits.wall)} and gaps of {millimetres(limits.gap)}"
        f"{' and draft' * limits.draft}. Use fewer geometry.slits, a larger "
        "geometry.nose_radius_mm or geometry.slit_start_arc_mm, a longer manufacturing.taper_mm, "
        "or a finer manufacturing.process."
    )
