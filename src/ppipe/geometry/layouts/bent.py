"""Annular channels that first rise along the axis, to get clear of a steep or bulging face."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts import straight
from ppipe.geometry.layouts.walls import Walls, side_around, squareness, walls_of_channels

# The baselines of stored studies rest on these four.
_RISE = 0.15  # of the way from the face's top to the exit: the bend clears the face, and no more
_FLARE = 0.4  # of the slit's width: each wall leans out, since the slanted stretch is narrower
_RING_SHARE = 0.2  # of the ring's width, the most that one wall's lean takes from it
_ASKEW = 0.5  # the sine of the least angle to the face that leaves a straight channel half open


def bent_walls(driver: Driver, edges: Reals) -> Walls:
    face, ends = driver.face.points(), straight.straight_channels(driver, edges)
    entrances, exits = ends[:, :, 0], ends[:, :, 1]
    height = (1 - _RISE) * face[:, 1].max() + _RISE * driver.plug_length
    gaps = np.diff([0, *entrances[..., 0].ravel(), face[-1, 0]])
    rings = np.stack([gaps[:-1:2], gaps[2::2]], -1)
    flare = np.minimum(_FLARE * gaps[1::2, None], _RING_SHARE * rings).clip(0) * [-1, 1]
    bends = np.stack([entrances[..., 0] + flare, np.full(flare.shape, height)], -1)
    channels = np.stack([entrances, bends, exits], 2)
    side = side_around(driver, channels[..., 0].max(), driver.chamber_depth)
    return walls_of_channels(driver, edges, channels, side)


def should_bend(walls: Walls) -> bool:
    """Whether straight walls run into the face, or leave it askew where bent ones would not."""
    bent = squareness(bent_walls(walls.driver, walls.edges).channels).min()
    return squareness(walls.channels).min() < min(_ASKEW, bent) or len(straight.blocked(walls)) > 0


def too_steep(walls: Walls) -> Reals:
    """The entrances whose channels graze the face even so."""
    middles = walls.driver.on_face(walls.edges.mean(axis=1))
    return middles[squareness(walls.channels) < straight.GRAZING]
