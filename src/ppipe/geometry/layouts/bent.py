"""Annular channels that first rise along the axis, to get clear of a steep or bulging face."""

from functools import cached_property

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry.drawn_air import Passage
from ppipe.geometry.layouts.base import Problem
from ppipe.geometry.layouts.placed import GRAZING, Placed
from ppipe.geometry.layouts.walled import Walled

_RISE = 0.15  # the bend lies this share of the way from the face's top to the exit
_FLARE = 0.4  # each wall leans out by this share of the slit's width
_RING_SHARE = 0.2  # or of the ring's beside it, if that is less


class Bent(Placed, Walled):
    @cached_property
    def _first_stretches(self) -> Reals:
        face, entrances = self.driver.face.points(), self.channels[:, :, 0]
        height = (1 - _RISE) * face[:, 1].max() + _RISE * self.driver.plug_length
        gaps = np.diff([0, *entrances[..., 0].ravel(), face[-1, 0]])
        rings = np.stack([gaps[:-1:2], gaps[2::2]], -1)
        flare = np.minimum(_FLARE * gaps[1::2, None], _RING_SHARE * rings).clip(0) * [-1, 1]
        bends = np.stack([entrances[..., 0] + flare, np.full(flare.shape, height)], -1)
        return np.stack([entrances, bends], 2)

    @cached_property
    def passages(self) -> list[Passage]:
        walls = np.concatenate([self._first_stretches, self.channels[:, :, 1:]], axis=2)
        return [
            Passage(
                shapely.Polygon([*self.driver.face.between(*ends), *outer[1:], *inner[:0:-1]]),
                [inner, outer],
                [tuple(ends)],
                reaches_exit=True,
            )
            for ends, (inner, outer) in zip(self.edges, walls, strict=True)
        ]

    def _collisions(self) -> list[Problem]:
        steep = self.driver.on_face(self.edges.mean(axis=1))[self.squareness < GRAZING]
        if len(steep):
            return [Problem.at("radii", "away from {}, where the face is too steep", steep)]
        return super()._collisions()
