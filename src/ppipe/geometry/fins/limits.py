"""What a flank must keep to, as margins at points all over the section. Each is of order one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.planar import distance_to, segments_of

_POINTS_ALONG = 30  # the plug's length: more than two to a span of the spline
_SPARE = 1.015  # for what lies between the points; the entrance itself has 1.02
# Slopes of the flank. The ruler takes faces within 30° of each other for a wall or a gap: a slope
# of 1.73 would leave one against the face or a side, and 3.73 between two parts of the flank.
_STEEPEST_AT_EDGE, _STEEPEST = 1.4, 3.5
_EDGE = 0.3  # of the wall: what a fin keeps at the exit, so that it has an edge to print
_STEP = 1e-5  # of the plug's length, for slopes


@dataclass(frozen=True, eq=False)
class FinLimits:
    """In metres, for flanks with the layout and the number of coefficients of `like`."""

    like: Flank
    wall: float
    gap: float
    taper: float  # within this of the exit, a fin may thin to its edge
    draft: bool  # whether every channel must widen along the axis

    @cached_property
    def points(self) -> Reals:
        """(n, 2): a grid within the section, and the section's boundary."""
        layout = self.like.layout
        spacing, outline = (
            layout.driver.plug_length / _POINTS_ALONG,
            shapely.Polygon(layout.outline()),
        )
        inner = outline.buffer(-3 * _STEP * layout.driver.plug_length, join_style="mitre")
        low, high = np.reshape(inner.bounds, (2, 2))
        heights = np.append(np.arange(low[1], high[1], spacing), high[1] - self.taper)
        grid = np.stack(np.meshgrid(np.arange(low[0], high[0], spacing), heights), -1).reshape(
            -1, 2
        )
        within = shapely.contains_xy(inner.buffer(-spacing / 4), grid)
        rims = [inner.buffer(-n * self.wall, join_style="mitre").boundary for n in (0, 1)]
        edges = shapely.segmentize(shapely.simplify(rims, spacing / 1000), spacing)
        return np.vstack([grid[within], np.unique(shapely.get_coordinates(edges), axis=0)])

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
    def _steepest(self) -> Reals:
        layout = self.like.layout
        beside = np.min([distance_to(self.points, segments_of(s)) for s in layout.sides], axis=0)
        room = np.minimum(layout.driver.face.height(self.points) / self.wall, beside / self.gap)
        return np.interp(room, [1.1, 2], [_STEEPEST_AT_EDGE, _STEEPEST])

    def wall_at(self, heights: Reals) -> Reals:
        to_exit = self.like.layout.driver.plug_length - heights
        return self.wall * np.clip(_EDGE + to_exit / max(self.taper, 1e-12), 0, 1)

    def margins(self, shares: Reals) -> tuple[Reals, Reals]:
        """For the spline's coefficients: the margins, and their slopes by those."""
        layout, (starts, rows), flat = self.like.layout, self._forms, shares.ravel()
        (angle, by_r, by_z), (radii, heights) = starts + rows @ flat, self.points.T
        rest = layout.wedge_angle - angle
        wall = _SPARE * self.wall_at(heights) / (2 * radii)
        gap = _SPARE * self.gap / (2 * radii)
        squared = self._steepest**2
        steepness = (by_r[:, None] * rows[1] + by_z[:, None] * rows[2]) / squared[:, None]
        each = np.eye(flat.size).reshape(*shares.shape, -1)
        # The slit's own region is all air, so the share is never negative; with draft it rises.
        order = (np.diff(each, axis=1) if self.draft else each[:, 1:]).reshape(-1, flat.size)
        found = [
            (np.sin(rest) / wall - 1, -(np.cos(rest) / wall)[:, None] * rows[0]),
            (np.sin(angle) / gap - 1, (np.cos(angle) / gap)[:, None] * rows[0]),
            ((1 - (by_r**2 + by_z**2) / squared) / 2, -steepness),
            (order @ flat, order),
            (1 - flat, -np.eye(flat.size)),
            *[(by_z, rows[2])] * self.draft,
        ]
        return np.concatenate([m for m, _ in found]), np.vstack([s for _, s in found])
