"""The spline rings that a study starts from, and their limits. No solver is loaded."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.design.feasible import nearest_within
from ppipe.design.shapes.limited_rings import LimitedRings
from ppipe.errors import NoRoomError
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Layout, millimetres
from ppipe.geometry.layouts.traced import BESIDE_AIR
from ppipe.geometry.rings.chamber import Chamber
from ppipe.geometry.rings.limits import RingLimits
from ppipe.geometry.rings.section import Section
from ppipe.geometry.rings.tracing import traced
from ppipe.geometry.rings.variables import Variables
from ppipe.study.designs.base import Design
from ppipe.study.geometry import limits_of
from ppipe.study.shaping import has_undercuts, is_smooth, moves_entrances
from ppipe.units import MM


class _Freedom(NamedTuple):
    points: int  # control points a wall
    bend: float  # the least radius of curvature, over the plug's length
    roughness: float  # at 0.1, a wall that bows by a tenth of the plug's length costs 0.003 dB


# A smooth level needs only gentle bends. A target is followed with necks and bulges: with 13 points
# and the smooth goal's roughness, the titanium dome misses it by a third more.
_FOR_SMOOTH, _FOR_TARGET = _Freedom(8, 0.12, 0.1), _Freedom(17, 0.035, 0.02)
_UNLIMITED = 0.02  # of the plug's length: the wall and gap of a study that sets no limit
_TOLERANCES = 1.5  # a wall or gap is at least this many tolerances, so that some of it is left
_FOR_DRAWN = " A section that is not one channel a slit needs optimizer.shape: level_set."


def _freedom(settings: Settings, design: Design) -> _Freedom:
    return _FOR_SMOOTH if is_smooth(settings, design) else _FOR_TARGET


def ring_limits(settings: Settings, layout: Layout, design: Design) -> RingLimits:
    assert isinstance(layout, Annular)
    driver, given = layout.driver, limits_of(settings)
    tolerance, unlimited = settings.tolerances.wall_mm * MM, _UNLIMITED * driver.plug_length
    gap = given.min_gap or min(unlimited, layout.narrowest_entrance / 2)
    widest = layout.outline()[:, 0].max() - BESIDE_AIR * driver.chamber_depth
    return RingLimits(
        wall=max(given.min_wall or unlimited, _TOLERANCES * tolerance),
        gap=max(gap, _TOLERANCES * tolerance),
        tolerance=tolerance,
        widest=max(widest, driver.exit_radius),
        undercuts=has_undercuts(settings, design),
        bend=_freedom(settings, design).bend * driver.plug_length,
        control_points=_freedom(settings, design).points,
        side=None if moves_entrances(settings, design) else layout.walls.side,
    )


def section_of(layout: Layout, limits: RingLimits, solids: list[Reals] | None = None) -> Section:
    """The splines nearest to a layout's own bodies, or to others with its entrances."""
    assert isinstance(layout, Annular)
    driver = layout.driver
    lips, top = driver.face.along(layout.edges.ravel()), driver.plug_length - 3 * limits.behind
    return traced(Chamber(driver), lips, solids or layout.solids(), top, limits.control_points)


def limited_rings(
    settings: Settings, layout: Layout, design: Design, start: Section | None = None
) -> LimitedRings:
    """All zeros give the design nearest to the start that keeps the limits.

    With no evaluations allowed, a start is only looked at, and stays as it is.
    """
    geometry, limits = settings.geometry, ring_limits(settings, layout, design)
    own, is_kept = section_of(layout, limits), start and not settings.optimizer.max_evaluations
    area, start = float(own.chamber.areas(own.lips).sum()), start or own
    widths_move = moves_entrances(settings, design) and geometry.slit_widths_mm is None
    middles_move = widths_move and geometry.slit_radii_mm is None
    if not middles_move:
        shifts = (own.lips - start.lips).reshape(-1, 2).mean(axis=1).repeat(2)
        start = start.with_lips(start.lips + shifts if widths_move else own.lips)
    variables = Variables(start, area, middles_move, widths_move)
    rings = LimitedRings(variables, limits, _freedom(settings, design).roughness)
    if is_kept:
        return rings
    found = nearest_within(rings, np.zeros(rings.variables.count))
    if found is None:
        raise NoRoomError(_no_room(rings) + _FOR_DRAWN * bool(layout.slits.outlines))
    return replace(rings, variables=replace(rings.variables, base=rings.section(found)))


def _no_room(rings: LimitedRings) -> str:
    limits, zeros = rings.limits, np.zeros(rings.variables.count)
    kept = f"walls of {millimetres(limits.wall)} and gaps of {millimetres(limits.gap)}"
    fix = (
        "Use fewer geometry.slits, a lower geometry.compression_ratio, a longer or wider exit "
        "(geometry.plug_length_mm, geometry.exit_diameter_mm), or a finer manufacturing.process."
    )
    loosened = replace(rings, limits=replace(limits, undercuts=True))
    if not limits.undercuts and nearest_within(loosened, zeros) is not None:
        kept, fix = f"{kept} without an undercut", "Set manufacturing.undercuts to true."
    elif not rings.variables.middles_move:
        fix = f"Leave out geometry.slit_radii_mm and geometry.slit_widths_mm. Or: {fix}"
    return f"There is no room for {rings.variables.slits} smooth channels with {kept}. {fix}"
