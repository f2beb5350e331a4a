"""What a flank must keep to, as margins at points all over the section. Each is of order one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from ppipe.arrays import Reals
from ppipe.geometry.bsplines import DEGREE
from ppipe.geometry.fins.flank import Flank

_POINTS_A_SPAN = 2, 3  # across and along: spans along the channels are the shorter ones
_FINEST, _ON_RIMS = 150, 30  # points along the plug's length: to choose from, and on the boundary
_SPARE = 1.015  # for what lies between the points; the entrance itself has 1.02
# Slopes of the flank. The ruler takes faces within 30° of each other for a wall or a gap: a slope
# of 1.73 would leave one against the face or a side, and 3.73 between two parts of the flank.
_STEEPEST_AT_EDGE, _STEEPEST = 1.6, 3.5
_NEAR_AND_FAR = 1.1, 2.0  # walls or gaps from the boundary: where each of the two holds
_EDGE = 0.3  # of the wall: what a fin keeps at the exit, so that it has an edge to print
_STEP = 1e-5  # of the plug's length, for slopes


@dataclass(frozen=True, eq=False)
class FinLimits:
    """The limits, in metres, of flanks with the layout and the number of coefficients of `like`."""

    like: Flank
    wall: float
    gap: float
    taper: float  # within this of the exit, a fin may thin to its edge
    draft: bool  # whether every channel must widen along the axis

    @cached_property
    def points(self) -> Reals:
        """The places (n, 2) where the limits hold: some in each span, and along the boundary."""
        layout, length = self.like.layout, self.like.layout.driver.plug_length
        inner = shapely.Polygon(layout.outline()).buffer(-3 * _STEP * length, join_style="mitre")
        low, high = np.reshape(inner.bounds, (2, 2))
        grid = _lattice(
            *(np.arange(*ends, length / _FINEST) for ends in zip(low, high, strict=True))
        )
        grid = grid[shapely.contains_xy(inner, grid)]
        counts = (np.array(self.like.shares.shape) - DEGREE) * _POINTS_A_SPAN
        wanted = _lattice(*(np.arange(0.5, count) for count in counts))
        nearest = np.unique(KDTree(self.like.places(grid).T * counts).query(wanted)[1])
        # The limits change their course a wall from the boundary, and where the taper starts.
        rims = [inner.buffer(-n * self.wall, join_style="mitre").boundary for n in (0, 1)]
        taper = shapely.LineString([(r, high[1] - self.taper) for r in (low[0], high[0])])
        lines = shapely.simplify([*rims, taper & inner], _STEP * length)
        on_lines = shapely.get_coordinates(shapely.segmentize(lines, length / _ON_RIMS))
        return np.vstack([grid[nearest], np.unique(on_lines, axis=0)])

    @cached_property
    def _forms(self) -> tuple[Reals, Reals]:
        """The linear forms of the angle, and of its slopes by r and z times the radius."""
        points, step = self.points, _STEP * self.like.layout.driver.plug_length
        forms = [np.column_stack(self.like.linear_form(points))]
        for way in step * np.eye(2):
            ahead, behind = (
                np.column_stack(self.like.linear_form(points + s)) for s in (way, -way)
            )
            forms.append(points[:, :1] * (ahead - behind) / (2 * step))
        return np.array(forms)[..., 0], np.array(forms)[..., 1:]

    @cached_property
    def _bends(self) -> Reals:
        """The linear forms of the flank's second derivatives, across and along the section."""
        like, points, step = self.like, self.points, _STEP * self.like.layout.driver.plug_length
        places = like.places(points)
        rates = sum((like.places(points + way) - places) ** 2 for way in step * np.eye(2)) / step**2
        reach = points[:, 0] * (like.layout.wedge_angle - self._forms[0][0])
        bends = [like.weights(places, orders) for orders in ((2, 0), (0, 2))]
        return np.asarray(bends * (rates * reach)[..., None])

    @cached_property
    def _steepest(self) -> Reals:
        layout = self.like.layout
        room = np.minimum(
            layout.driver.face.height(self.points) / self.wall,
            layout.from_sides(self.points) / self.gap,
        )
        return np.interp(room, _NEAR_AND_FAR, [_STEEPEST_AT_EDGE, _STEEPEST])

    def wall_at(self, heights: Reals) -> Reals:
        to_exit = self.like.layout.driver.plug_length - heights
        return self.wall * np.clip(_EDGE + to_exit / max(self.taper, 1e-12), 0, 1)

    @cached_property
    def _order(self) -> Reals:
        """The slit's own region is all air, so no share is negative; with draft they rise."""
        each = np.eye(self.like.shares.size).reshape(*self.like.shares.shape, -1)
        return (np.diff(each, axis=1) if self.draft else each[:, 1:]).reshape(-1, each.shape[2])

    def margins(self, shares: Reals) -> Reals:
        """The margins at these coefficients of the spline."""
        return np.concatenate([margin for margin, _ in self._each(shares.ravel())])

    def slopes(self, shares: Reals) -> Reals:
        """The margins' derivatives by the coefficients."""
        each = self._each(shares.ravel())
        return np.vstack([sum(by[:, None] * rows for by, rows in parts) for _, parts in each])

    def _each(self, shares: Reals) -> Iterator[tuple[Reals, list[tuple[Reals, Reals]]]]:
        """Each limit's margins, with their derivatives by the linear forms that they rest on."""
        (starts, rows), (radii, heights) = self._forms, self.points.T
        angle, by_r, by_z = starts + rows @ shares
        rest = self.like.layout.wedge_angle - angle
        wall, gap = (_SPARE * width / (2 * radii) for width in (self.wall_at(heights), self.gap))
        yield np.sin(rest) / wall - 1, [(-np.cos(rest) / wall, rows[0])]
        yield np.sin(angle) / gap - 1, [(np.cos(angle) / gap, rows[0])]
        yield _within(self._steepest, np.array([by_r, by_z]), rows[1:])
        # A ball as wide as the wall or the gap fits into every ridge and groove.
        yield _within(2 / max(self.wall, self.gap), self._bends @ shares, self._bends)
        yield self._order @ shares, [(np.ones(1), self._order)]
        yield 1 - shares, [(-np.ones(1), np.eye(len(shares)))]
        if self.draft:
            yield by_z, [(np.ones(1), rows[2])]


def _within(
    most: Reals | float, vectors: Reals, rows: Reals
) -> tuple[Reals, list[tuple[Reals, Reals]]]:
    """The limit on the length of vectors (2, n)."""
    margins = (1 - (vectors**2).sum(axis=0) / most**2) / 2
    return margins, list(zip(-vectors / most**2, rows, strict=True))


def _lattice(first: Reals, second: Reals) -> Reals:
    return np.stack(np.meshgrid(first, second), -1).reshape(-1, 2)
