"""Steps that move φ's level sets in parallel with the wall, so that φ stays a distance from it.

A plain step is a smooth field, which can flatten φ and open a sealed pocket inside a ring, unseen
and unopposed. When a wall reaches that pocket the response jumps, and an optimizer stops there.
They also wear down burrs, which block the air at no cost in volume, and which nobody could make.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ppipe.arrays import Flags, Indices, Reals
from ppipe.design.jacobian import Jacobian
from ppipe.design.level_set_map import LevelSetMap
from ppipe.design.steps import Effect, Steps
from ppipe.geometry.wedge import Wedge

_NEIGHBOURS = 32
_STEEPEST = 1.3
_REACH = 1.2  # along the wall, in cells
# A wall that bends within about a cell is rounded off a little at every step, less at a short one.
_SHARPEST, _ROUNDING, _ROUNDING_RADIUS = 0.15, 0.7, 10.0


class _Parallel(NamedTuple):
    extension: sparse.csr_array  # gives each node a field's value at the wall nearest to it
    far: Indices  # the nodes that no wall is near
    distance: Reals  # theirs from the wall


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
        self._extension, far, distance = _parallel_to_wall(wedge, phi)
        self._level_sets, start = level_sets, phi.copy()
        start[far] = np.sign(phi[far]) * abs(phi[far]).clip(distance, _STEEPEST * distance)
        self._offset = level_sets.offset_to(start, variables)
        bending, allowed = level_sets.bending(start), _SHARPEST * wedge.size
        self._burrs = _ROUNDING * (bending - bending.clip(-allowed, allowed))
        self._burrs[far] = 0

        # A node and its twin move as one.
        count = len(phi)
        tied = sparse.csr_array((np.ones(count), (wedge.twin, np.arange(count))), (count, count))
        by_node = tied @ unbounded.by_node
        self._felt = felt = np.flatnonzero(by_node.any(axis=1))
        self._by_node, self._moving = by_node[felt], self._extension[felt]
        self._room = [(bound - phi)[felt] for bound in level_sets.range]
        descent = -self._by_node @ (pulls @ unbounded.mixes)
        self._free = np.where(descent > 0, self._room[1] > 0, self._room[0] < 0)

        def jacobian(share: Flags | float) -> Jacobian:
            moving = self._moving.T * share
            return Jacobian(
                unbounded.mixes, self._by_node, lambda b: level_sets.pull_back(moving @ b)
            )

        self.jacobian, self.free_jacobian = jacobian(1.0), jacobian(self._free)

    def _rounding(self, radius: float) -> Reals:
        return min(radius / _ROUNDING_RADIUS, 1) * self._burrs

    def offset(self, step: Reals, radius: float) -> Reals:
        change = self._level_sets.change(step)
        return self._offset + self._extension @ change - change - self._rounding(radius)

    def effect(self, span: Reals) -> Callable[[float], Effect]:
        moves, mixes = self._moving @ self._level_sets.change(span), self.jacobian.mixes

        def within(radius: float) -> Effect:
            rounding = self._rounding(radius)[self._felt]

            def change(step: Reals) -> Reals:
                return mixes @ ((moves @ step - rounding).clip(*self._room) @ self._by_node)

            def rates(step: Reals) -> Reals:
                moved = moves @ step - rounding
                free = moved.clip(*self._room) == moved if step.any() else self._free
                return mixes @ (self._by_node[free].T @ moves[free])

            return Effect(change, rates)

        return within


def _parallel_to_wall(wedge: Wedge, phi: Reals) -> _Parallel:
    count, edges = len(phi), wedge.design_edges
    edges = edges[(wedge.twin[edges] == edges).all(axis=1)]
    ends = edges[(phi[edges] < 0).sum(axis=1) == 1]
    if not len(ends):
        return _Parallel(sparse.eye_array(count, format="csr"), np.empty(0, int), np.empty(0))
    shares = phi[ends[:, ::-1]] / np.diff(phi[ends]) * [1, -1]
    starts = 2 * np.arange(len(ends) + 1)
    on_wall = sparse.csr_array((shares.ravel(), ends.ravel(), starts), (len(ends), count))

    free = np.flatnonzero(wedge.design_nodes & ~wedge.held_nodes)
    ranks = list(range(1, min(_NEIGHBOURS, len(ends)) + 1))
    distances, nearest = KDTree(on_wall @ wedge.points).query(wedge.points[wedge.twin[free]], ranks)
    weights = np.exp((distances[:, :1] ** 2 - distances**2) / (_REACH * wedge.size) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    entries = (weights.ravel(), (free.repeat(len(ranks)), nearest.ravel()))
    extension = sparse.csr_array(entries, (count, len(ends))) @ on_wall

    at_wall, near = np.zeros((2, count), bool)
    at_wall[ends] = True
    near[wedge.twin[edges[at_wall[edges].any(axis=1)]]] = True
    far = ~near[wedge.twin[free]]
    return _Parallel(extension, free[far], distances[far, 0])
