"""What is added to the simulated plug to make a part, in millimetres."""

import math
from dataclasses import replace

from ppipe.config.settings import Settings
from ppipe.solid.mount import BOLT_PATTERNS, BoltCircle, Flange, Mount


def mount_of(settings: Settings) -> Mount:
    mounting = settings.mounting
    return Mount(
        ring=settings.manufacturing.ring_mm,
        diameter=mounting.seat_diameter_mm,
        step=mounting.seat_step_mm,
        step_depth=mounting.seat_step_depth_mm,
        taper=math.radians(mounting.seat_taper_deg),
        flange=_flange(settings),
    )


def strut_thickness(settings: Settings) -> float:
    return max(settings.manufacturing.strut_mm, settings.manufacturing.min_wall_mm)


def _flange(settings: Settings) -> Flange | None:
    mounting = settings.mounting
    count, diameter = mounting.bolts, mounting.bolt_circle_mm
    circles: tuple[BoltCircle, ...] = ()
    if mounting.flange:
        first, *others = BOLT_PATTERNS[mounting.flange]
        first = replace(first, count=count or first.count, diameter=diameter or first.diameter)
        circles = (first, *others)
    elif count and diameter:
        circles = (BoltCircle(count, diameter),)
    elif not mounting.flange_diameter_mm:
        return None
    return Flange(
        mounting.flange_thickness_mm, mounting.bolt_hole_mm, circles, mounting.flange_diameter_mm
    )
