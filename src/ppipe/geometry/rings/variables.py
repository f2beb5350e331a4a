"""The numbers that move a section. Each is scaled so that a change by one is a large one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ppipe.arrays import Flags, Reals
from ppipe.complex_step import length, unit
from ppipe.geometry.bsplines import greville
from ppipe.geometry.rings.section import Section, outward

_AREA_ROUNDS = 4  # each gains the digits of a slit's width over the face's curvature


@dataclass(frozen=True, eq=False)
class Variables:
    """The variables: slits' middles and widths, walls' last radii, bodies' ends, and bulges.

    A bulge moves a control point square to its wall in `base`: both walls of a channel the same
    way, or apart. All zeros give `base`, with its slits scaled to `open_area`.
    """

    base: Section
    open_area: float
    middles_move: bool = True
    widths_move: bool = True

    @property
    def slits(self) -> int:
        return self.base.lips.shape[1] // 2

    @cached_property
    def _sizes(self) -> list[int]:
        bulges = self.slits * (self.base.controls.shape[2] - 2)
        return [self.slits, self.slits, 2 * self.slits - 1, self.slits + 1, bulges, bulges]

    @cached_property
    def _free(self) -> Flags:
        free = [self.middles_move, self.widths_move and self.slits > 1, True, True, True, True]
        return np.repeat(free, self._sizes)

    @property
    def count(self) -> int:
        return int(self._free.sum())

    @cached_property
    def _shares(self) -> Reals:
        return greville(self.base.controls.shape[2])

    @cached_property
    def _normals(self) -> Reals:
        return outward(unit(self.base.at(self._shares[1:-1], 1)[0]))

    @cached_property
    def _half_widths(self) -> Reals:
        points = self.base.at(self._shares[1:-1])[0]
        return length(points[1::2] - points[::2]) / 2

    def section(self, batch: Reals) -> Section:
        whole = np.zeros((len(batch), len(self._free)), batch.dtype)
        whole[:, self._free] = batch
        middles, widths, radii, ends, bends, swells = np.split(
            whole, np.cumsum(self._sizes)[:-1], axis=1
        )
        base, chamber = self.base, self.base.chamber
        pitch, driver = chamber.length / self.slits, chamber.driver
        moved = base.with_lips(self._lips(middles * pitch / 4, widths))
        at_end = np.zeros_like(moved.controls[:, :, -1])
        at_end[:, :-1, 0] = radii * driver.exit_radius / self.slits / 3
        at_end[:, :, 1] = ends.repeat(2, axis=1)[:, 1:-1] * driver.plug_length / 8
        controls = moved.controls + at_end[:, :, None] * self._shares[:, None]
        shape = (len(batch), self.slits, -1)
        together = bends.reshape(shape).repeat(2, axis=1) * min(pitch, driver.plug_length / 3) / 2
        apart = (swells.reshape(shape) * self._half_widths).repeat(2, axis=1)
        bulges = together - base.airward[:, None] * apart
        controls[:, :, 1:-1] += bulges[..., None] * self._normals
        return Section(chamber, moved.lips, controls)

    def _lips(self, shifts: Reals, growth: Reals) -> Reals:
        chamber, pairs = self.base.chamber, self.base.lips.reshape(-1, 2)
        middles, widths = pairs.mean(axis=1) + shifts, np.diff(pairs)[:, 0] * np.exp(growth)

        def lips() -> Reals:
            return np.stack([middles - widths / 2, middles + widths / 2], -1).reshape(
                len(shifts), -1
            )

        for _ in range(_AREA_ROUNDS):
            widths = widths * (self.open_area / chamber.areas(lips()).sum(axis=1, keepdims=True))
        return lips()
