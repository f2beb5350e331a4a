"""A horn's wall from a table: a distance along the axis, with a radius, a diameter or an area."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ppipe.arrays import Reals
from ppipe.formats.horn_profile.columns import Column, columns_named, unit_in_remarks
from ppipe.formats.horn_profile.roundness import from_points_in_space, from_two_planes
from ppipe.formats.horn_profile.wall import METRES, HornWall
from ppipe.formats.sketch.drawing import SketchError
from ppipe.formats.sketch.table import NumberedCells, numbers_in, table_of

_TO_RADIUS: dict[str, Callable[[Reals], Reals]] = {
    "radius": lambda radius: radius,
    "diameter": lambda diameter: diameter / 2,
    "area": lambda area: np.sqrt(area / np.pi),
}
_NO_HEADING = (
    "no heading says which columns hold the wall. Head them 'z (mm)' and 'r (mm)', or with a "
    "diameter or an area. With decimal commas, separate the columns by semicolons or tabs."
)


@dataclass(frozen=True)
class _Table:
    source: str
    blocks: list[list[NumberedCells]]
    columns: list[Column]

    def having(self, *roles: str) -> list[int]:
        return [n for role in roles for n, each in enumerate(self.columns) if each.role == role]

    def values(self, *columns: int) -> Reals:
        return numbers_in(self.source, [row for block in self.blocks for row in block], [*columns])

    def radii(self, column: int) -> Reals:
        sizes = self.values(column)[:, 0]
        if sizes.min() < 0 < sizes.max():
            raise SketchError("its wall crosses the axis. Give one side of the horn alone.")
        return _TO_RADIUS.get(self.columns[column].role or "", _TO_RADIUS["radius"])(abs(sizes))


def read_wall_table(source: str, text: str, unit: str | None, exit_radius: float) -> HornWall:
    above, blocks = table_of(source, text, "Give a row of z and r for each point of the wall.")
    width = len(blocks[0][0][1])
    table = _Table(source, blocks, columns_named(above, width) or [Column(None, None)] * width)
    used = _wall_columns(table)
    stated = [own for n in used if (own := table.columns[n].unit)]
    common = stated[0] if stated else unit_in_remarks(above)
    notes = []
    if common and unit and unit not in (common, *stated):
        notes.append(f"it says that it is in {common}, so load.units ({unit}) is not used.")

    def read_in(unit: str) -> HornWall:
        return _wall(table, used, [METRES[table.columns[n].unit or unit] for n in used])

    if not (common := common or unit):
        throat = read_in("m").points[[0, -1], 0].min() / exit_radius
        common = next((u for u in METRES if abs(throat * METRES[u] - 1) < 0.12), "mm")
        notes.append(f"it states no unit, and was read in {common}. Set load.units to be sure.")
    profile = read_in(common)
    return HornWall(profile.points, notes + profile.notes)


def _wall_columns(table: _Table) -> list[int]:
    """The axial column and one or two radial ones, or those of z, x and y."""
    axial, radial = table.having("z", "axial", "x", "y"), table.having(*_TO_RADIUS)
    if len(table.columns) == 2 and len(radial) == 1 and not table.having("other"):
        return [1 - radial[0], *radial]
    if axial and radial:
        planes = [n for n in radial if table.columns[n].in_one_plane]
        return [axial[0], *(planes[:2] if len(planes) > 1 else radial[:1])]
    if len(spatial := table.having("z", "x", "y")) == 3:
        varying = [n for n in spatial if table.values(n).any()]
        if len(varying) == 3:
            return spatial
        axial = varying
    if len(table.columns) == 2 and not radial:
        axial = [*axial, *(n for n in (0, 1) if n not in axial)]
    if len(axial) != 2:
        raise SketchError(_NO_HEADING)
    # A wall never touches the axis, and distances mostly start from nothing.
    first, second = table.values(*axial).T
    return axial[::-1] if first.min() > 0 and second.min() <= 0 <= second.max() else axial


def _wall(table: _Table, used: list[int], scales: list[float]) -> HornWall:
    if len(used) == 3 and table.columns[used[1]].role == "x":
        starts = np.cumsum([len(block) for block in table.blocks])[:-1]
        return from_points_in_space(table.values(*used) * scales, starts)
    z = table.values(used[0])[:, 0] * scales[0]
    radii = [table.radii(n) * scale for n, scale in zip(used[1:], scales[1:], strict=True)]
    if len(radii) == 2:
        return from_two_planes(z, np.column_stack(radii))
    return HornWall(np.column_stack([radii[0], z]), [])
