"""What holds the plug in a driver: its outer ring, a seat and an exit flange (mm)."""

import math
from dataclasses import dataclass
from itertools import combinations, starmap

import numpy as np

from ppipe.arrays import Reals


@dataclass(frozen=True)
class BoltCircle:
    count: int
    diameter: float
    first_angle: float = 0.0  # rad

    @property
    def centres(self) -> Reals:
        angles = self.first_angle + 2 * np.pi * np.arange(self.count) / self.count
        return self.diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])


BOLT_PATTERNS = {
    "1inch": (BoltCircle(4, 76.0),),
    "1inch_2bolt": (BoltCircle(2, 76.0),),
    "1inch_3bolt": (BoltCircle(3, 57.0),),
    "1inch_universal": (BoltCircle(4, 76.0), BoltCircle(3, 57.0, math.pi / 4)),
    "1.4inch": (BoltCircle(4, 102.0),),
    "2inch": (BoltCircle(4, 102.0),),
}


@dataclass(frozen=True)
class Flange:
    """A disc that ends on the exit plane. Its holes are as deep as it is thick."""

    thickness: float
    hole_diameter: float
    circles: tuple[BoltCircle, ...] = ()
    diameter: float | None = None

    @property
    def radius(self) -> float:
        if self.diameter:
            return self.diameter / 2
        return max(circle.diameter for circle in self.circles) / 2 + 1.5 * self.hole_diameter

    @property
    def depth(self) -> float:
        """Of the holes: a hair more than the thickness, so that no skin is left over them."""
        return self.thickness + 0.01

    @property
    def holes(self) -> Reals:
        """(n, 2): x and y of their centres."""
        return np.concatenate([np.empty((0, 2)), *(circle.centres for circle in self.circles)])

    @property
    def least_spacing(self) -> float:
        return min(starmap(math.dist, combinations(self.holes, 2)), default=math.inf)


@dataclass(frozen=True)
class Mount:
    ring: float  # wall outside the air, unless `diameter` says otherwise
    diameter: float | None = None
    step: float = 0.0
    step_depth: float = 0.0
    taper: float = 0.0  # rad
    flange: Flange | None = None

    def seat(self, radius: float, front: float, back: float) -> Reals:
        """(n, 2): (r, z) along the outside, from `radius` at z = `front` to z = `back`."""
        points = [(radius, front)]
        if self.step and (shoulder := front + self.step_depth) < back:
            points += [(radius, shoulder), (radius - self.step, shoulder)]
        radius, start = points[-1]
        return np.array([*points, (radius - math.tan(self.taper) * (back - start), back)])

    def outside(self, radius: float, front: float, back: float) -> Reals:
        """The seat, and then the flange."""
        if not self.flange:
            return self.seat(radius, front, back)
        top = back - self.flange.thickness
        rim = [(self.flange.radius, top), (self.flange.radius, back)]
        points = np.concatenate([self.seat(radius, front, top), rim])
        return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
