"""A seat and a flange must leave a wall around all the air that any design may have."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ppipe.config.settings import Settings
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.planar import distance_to, lengths_along, point_at, segments_of
from ppipe.solid.envelope import Envelope
from ppipe.solid.mount import Mount
from ppipe.study.part import mount_of
from ppipe.units import MM_PER_M

LEAST_WALL_MM = 0.2  # where the study sets no limit


def mounting_problems(settings: Settings, layout: Layout) -> list[str]:
    mounting, mount = settings.mounting, mount_of(settings)
    if not mounting.flange and bool(mounting.bolts) != bool(mounting.bolt_circle_mm):
        missing = "bolt_circle_mm" if mounting.bolts else "bolts"
        return [
            f"mounting.{missing} is missing. Give it too, or name a pattern in mounting.flange."
        ]
    if mount == Mount(mount.ring, step_depth=mount.step_depth):
        return []
    fit = _Fit(layout, max(settings.manufacturing.min_wall_mm, LEAST_WALL_MM))
    return list(fit.lengths(mount)) or [*fit.seat(mount), *fit.flange(mount)]


class _Fit:
    def __init__(self, layout: Layout, wall: float) -> None:
        self._layout, self._wall = layout, wall
        outline = layout.outline() * MM_PER_M
        self._sides = segments_of(outline)
        knots = lengths_along(outline)
        self._air = point_at(outline, knots, np.union1d(knots, np.linspace(0, knots[-1], 500)))
        self._front = layout.driver.face.points()[-1, 1] * MM_PER_M
        self._back = layout.driver.plug_length * MM_PER_M

    def lengths(self, mount: Mount) -> Iterator[str]:
        room = self._back - self._front
        if mount.flange and mount.flange.thickness >= room:
            yield (
                f"mounting.flange_thickness_mm is {mount.flange.thickness:g}. Allowed: below "
                f"{_down(room)} mm, the distance from the rim of the plug's face to the exit."
            )
        elif mount.step:
            room -= mount.flange.thickness if mount.flange else 0
            if mount.step_depth >= room:
                yield (
                    f"mounting.seat_step_depth_mm is {mount.step_depth:g}. Allowed: below "
                    f"{_down(room)} mm, where the seat ends."
                )

    def seat(self, mount: Mount) -> Iterator[str]:
        """Blames the first of diameter, step and taper that takes the wall away."""
        why = f"which leaves less than {self._wall:g} mm of wall around the air"
        if mount.diameter and mount.diameter < (least := 2 * (self._widest(0) + self._wall)):
            yield (
                f"mounting.seat_diameter_mm is {mount.diameter:g}, {why}. "
                f"Allowed: {_up(least)} mm or more."
            )
        elif mount.step and not self._has_wall(replace(mount, taper=0.0)):
            most = _largest(
                lambda step: self._has_wall(replace(mount, step=step, taper=0.0)), mount.step
            )
            yield (
                f"mounting.seat_step_mm is {mount.step:g}, {why}. Allowed: up to {_down(most)} mm, "
                "or more with a wider seat or a deeper step."
            )
        elif mount.taper and not self._has_wall(mount):
            most = _largest(lambda taper: self._has_wall(replace(mount, taper=taper)), mount.taper)
            yield (
                f"mounting.seat_taper_deg is {math.degrees(mount.taper):g}, {why}. Allowed: up to "
                f"{_down(math.degrees(most))} degrees, or more with a wider seat."
            )

    def flange(self, mount: Mount) -> Iterator[str]:
        if not (flange := mount.flange):
            return
        wall, hole = self._wall, flange.hole_diameter
        inside = 2 * (self._widest(self._back - flange.thickness - wall) + wall)
        circles = [circle.diameter for circle in flange.circles]
        if circles and min(circles) < inside + hole:
            yield (
                f"mounting.bolt_circle_mm is {min(circles):g}, so holes of {hole:g} mm break into "
                f"the air or come too near it. Allowed: {_up(inside + hole)} mm or more. "
                "Choose a larger pattern, or a thinner flange."
            )
        elif flange.least_spacing < hole + wall:
            yield (
                f"mounting.bolt_hole_mm is {hole:g}, which leaves no wall between the holes. "
                "Use smaller or fewer holes, or a larger circle."
            )
        least = max([inside, *(circle + hole + 2 * wall for circle in circles)])
        if 2 * flange.radius < least and (flange.diameter or wall > hole):
            yield (
                f"mounting.flange_diameter_mm is {2 * flange.radius:g}, which leaves no wall "
                f"around the air or the holes. Allowed: {_up(least)} mm or more."
            )

    def _widest(self, beyond: float) -> float:
        return float(self._air[self._air[:, 1] >= beyond, 0].max())

    def _has_wall(self, mount: Mount) -> bool:
        radius = Envelope.around(self._layout, mount).radius
        end = self._back - (mount.flange.thickness if mount.flange else 0)
        seat = mount.seat(radius, self._front, end)
        beside = self._air[(self._air[:, 1] >= self._front) & (self._air[:, 1] <= end)]
        outside = beside[:, 0] >= np.interp(beside[:, 1], seat[:, 1], seat[:, 0])
        thinnest = min(
            distance_to(self._air, segments_of(seat)).min(), distance_to(seat, self._sides).min()
        )
        return not outside.any() and thinnest >= self._wall - 1e-9


def _largest(holds: Callable[[float], bool], too_large: float) -> float:
    low, high = 0.0, too_large
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _up(value: float) -> str:
    return f"{math.ceil(10 * value) / 10:g}"


def _down(value: float) -> str:
    return f"{math.floor(10 * value) / 10:g}"
