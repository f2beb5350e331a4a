"""What each reader of a horn's wall gives."""

from typing import NamedTuple

from ppipe.arrays import Reals
from ppipe.units import METRES_PER

METRES = {unit: METRES_PER[unit] for unit in ("mm", "cm", "inch", "m")}  # that a wall may be in


class HornWall(NamedTuple):
    points: Reals  # (n, 2): r and z in metres, in their order along the wall
    notes: list[str]  # what was assumed or left out
