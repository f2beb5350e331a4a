"""A plug's section: two walls for each slit, from a lip on the face to a blunt end.

Walls are numbered outward, so that an even one has its channel outside it. Between them lie the
bodies: the nose, the rings and the housing. The housing's wall ends in a bore of the exit's radius.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ppipe.arrays import Reals
from ppipe.complex_step import unit
from ppipe.geometry.bsplines import basis, greville
from ppipe.geometry.planar import cross
from ppipe.geometry.rings.chamber import Chamber

_FADING = 8  # a power: how soon a lip's own small correction fades along its wall


@lru_cache(maxsize=64)  # a mesh asks for the same parameters at every design
def _basis(count: int, parameters: bytes, derivative: int) -> Reals:
    return basis(count, np.frombuffer(parameters), derivative)


def outward(tangents: Reals) -> Reals:
    """The normal of a wall that points away from the axis."""
    return tangents[..., ::-1] * np.array([1, -1])


@dataclass(frozen=True, eq=False)
class Section:
    chamber: Chamber
    lips: Reals  # (batch, walls): where each wall starts, along the face
    controls: Reals  # (batch, walls, control points, 2) in (r, z)

    @property
    def airward(self) -> Reals:
        """Each wall's sign: +1 where the air is outside it."""
        return np.resize([1.0, -1.0], self.lips.shape[1])

    def at(self, parameters: Reals, derivative: int = 0) -> Reals:
        """Points or derivatives (batch, walls, parameters, 2), from 0 at the lip to 1."""
        return _basis(self.controls.shape[2], parameters.tobytes(), derivative) @ self.controls

    def with_lips(self, lips: Reals) -> "Section":
        """Each wall follows its lip, less and less toward its end."""
        moves = self.chamber.face(lips) - self.controls[:, :, 0]
        fading = 1 - greville(self.controls.shape[2])[:, None]
        return Section(self.chamber, lips, self.controls + moves[:, :, None] * fading)

    def thickened(self, parameters: Reals, thickness: float) -> tuple[Reals, Reals]:
        """The lips and the walls' points, with each side of every body moved by half of that.

        The parameters must run from 0 to 1. Points slide along their wall to meet the face and
        the blunt end, which moves along the axis, or the housing's bore.
        """
        points = self.at(parameters)
        if not thickness:
            return self.lips, points
        offset, tangents = thickness / 2, unit(self.at(parameters, 1))
        moves = offset * self.airward[:, None, None] * outward(tangents)
        along_face = self.chamber.tangent(self.lips)
        sine = cross(along_face, tangents[:, :, 0])
        lips = self.lips + offset * self.airward / sine
        first = -cross(along_face, moves[:, :, 0]) / sine
        last = (offset - moves[:, :, -1, 1]) / tangents[:, :, -1, 1]
        last[:, -1] = -offset * tangents[:, -1, -1, 0] / (1 + tangents[:, -1, -1, 1])
        share = parameters[:, None]
        slide = first[..., None, None] * (1 - share) + last[..., None, None] * share
        moved = points + moves + slide * tangents
        moved += (self.chamber.face(lips) - moved[:, :, 0])[:, :, None] * (1 - share) ** _FADING
        return lips, moved
