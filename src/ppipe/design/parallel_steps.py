"""Steps that move φ's level sets in parallel with the wall, so that φ stays a distance from it.

A plain step is a smooth field, which can flatten φ and open a sealed pocket inside a ring, unseen
and unopposed. When a wall reaches that pocket the response jumps, and an optimizer stops there.

Thin flags and burrs block the air at no cost in volume, so an optimizer would grow them. Nobody
could make them, and the mesh cannot judge them. Each step therefore mends a little of whatever is
too sharp or too thin, and may not thin anything beyond that.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ppipe.arrays import Flags, Reals
from ppipe.design.jacobian import Jacobian
from ppipe.design.level_set_map import LevelSetMap
from ppipe.design.nearest_wall import nearest_wall
from ppipe.design.steps import Effect, Steps
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.wedge import Wedge

_FLATTEST, _STEEPEST = 0.7, 1.3  # φ over the distance from the wall
_ASIDE = 0.3  # in cells
_SHARPEST = 0.15  # φ's bending, in cells: that of a wall whose radius is about a cell and a half
_THINNEST = 2.0  # solid, in cells
_LONGEST_MOVE = 1.5  # of the wall in one step, in cells
_MENDING, _MENDING_RADIUS = 0.7, 10.0  # the share that a step mends, and less within this radius


class ParallelSteps(Steps):
    """They also foresee where the wall will meet a bound, or leave one."""

    def __init__(
        self,
        wedge: Wedge,
        level_sets: LevelSetMap,
        variables: Reals,
        phi: Reals,
        unbounded: Jacobian,
        pulls: Reals,
    ) -> None:
        """From a design, its Jacobian without bounds, and the norm's gradient by the residuals."""
        self._extension, distance, far, width = nearest_wall(wedge, phi)
        self._level_sets, start, side = level_sets, phi.copy(), np.sign(phi)
        start[far] = side[far] * abs(phi[far]).clip(distance[far], _STEEPEST * distance[far])
        self._offset = level_sets.offset_to(start, variables)

        limits = level_sets.limits or Limits()
        least = np.where(phi > 0, max(_THINNEST * wedge.size, limits.min_wall), limits.min_gap)
        spare, bending = (width - least) / 2, level_sets.bending(start)
        burrs = bending - bending.clip(-_SHARPEST * wedge.size, _SHARPEST * wedge.size)
        self._mending = _MENDING * np.where(spare < 0, -side * spare, -burrs * ~far)
        # Where φ has gone flat, the least change throws the wall about. `distance` is that to a
        # point on the wall, which may lie a little to one side.
        square = np.where(np.isfinite(distance), distance**2 - (_ASIDE * wedge.size) ** 2, 0)
        self._mending += side * (_FLATTEST * np.sqrt(square.clip(0)) - abs(start)).clip(0)
        # A longer move could leap over all that the nodes see of the walls.
        longest = _LONGEST_MOVE * wedge.size
        thinning = spare.clip(0, longest)
        self._lowest = -np.where(phi > 0, thinning, longest)
        self._highest = np.where(phi > 0, longest, thinning)

        # A node and its twin move as one.
        count = len(phi)
        tied = sparse.csr_array((np.ones(count), (wedge.twin, np.arange(count))), (count, count))
        by_node = tied @ unbounded.by_node
        self._felt = felt = np.flatnonzero(by_node.any(axis=1))
        self._by_node, self._moving = by_node[felt], self._extension[felt]
        self._room = [
            move.clip(*(bound - phi for bound in level_sets.range))[felt]
            for move in (self._lowest, self._highest)
        ]
        descent = -self._by_node @ (pulls @ unbounded.mixes)
        self._free = np.where(descent > 0, self._room[1] > 0, self._room[0] < 0)

        def jacobian(share: Flags | float) -> Jacobian:
            moving = self._moving.T * share
            return Jacobian(
                unbounded.mixes, self._by_node, lambda b: level_sets.pull_back(moving @ b)
            )

        self.jacobian, self.free_jacobian = jacobian(1.0), jacobian(self._free)

    def _mended(self, radius: float) -> Reals:
        return min(radius / _MENDING_RADIUS, 1) ** 2 * self._mending

    def offset(self, step: Reals, radius: float) -> Reals:
        change = self._level_sets.change(step)
        move = self._extension @ change + self._mended(radius)
        return self._offset + move.clip(self._lowest, self._highest) - change

    def effect(self, span: Reals) -> Callable[[float], Effect]:
        moves, mixes = self._moving @ self._level_sets.change(span), self.jacobian.mixes

        def within(radius: float) -> Effect:
            mended = self._mended(radius)[self._felt]

            def change(step: Reals) -> Reals:
                return mixes @ ((moves @ step + mended).clip(*self._room) @ self._by_node)

            def rates(step: Reals) -> Reals:
                moved = moves @ step + mended
                free = moved.clip(*self._room) == moved if step.any() else self._free
                return mixes @ (self._by_node[free].T @ moves[free])

            return Effect(change, rates)

        return within
