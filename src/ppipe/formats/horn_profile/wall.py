"""What each reader of a horn's wall gives."""

from typing import NamedTuple

from ppipe.arrays import Reals

METRES = {"mm": 1e-3, "cm": 1e-2, "inch": 0.0254, "m": 1.0}


class HornWall(NamedTuple):
    points: Reals  # (n, 2): r and z in metres, in their order along the wall
    notes: list[str]  # what was assumed or left out
