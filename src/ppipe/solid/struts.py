"""The struts that hold the rings of an annular plug, as outlines in (r, z) (mm)."""

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection

from ppipe.arrays import Reals
from ppipe.solid.envelope import Envelope

_SETBACK = 0.05  # behind the face: flush would leave slivers, and deeper a crevice
_RIB_LENGTH = 1.5  # along the axis
_SKIN = 0.01  # by which a strut stays inside the envelope
_CORNER = 0.01  # a point of the face this far from a rib's front is added to it


@dataclass(frozen=True)
class Struts:
    """Plates of one thickness on evenly spaced half-planes, the first of which is θ = 0."""

    thickness: float
    bars: tuple[Reals, ...] | None = None  # their polygons; None is the plain rib

    def outline(self, envelope: Envelope) -> CrossSection:
        polygons = [self._rib(envelope)] if self.bars is None else list(self.bars)
        return CrossSection(polygons) ^ CrossSection(envelope.outline).offset(-_SKIN)

    def _rib(self, envelope: Envelope) -> Reals:
        """From the axis into the outer ring. It follows the face, which every ring reaches."""
        face = envelope.face
        radii = np.linspace(0, (face[-1, 0] + envelope.radius) / 2, 40)
        missed = abs(np.interp(face[:, 0], radii, envelope.face_z(radii)) - face[:, 1]) > _CORNER
        radii = np.union1d(radii, face[missed, 0])
        front = envelope.face_z(radii) + _SETBACK
        length = max(_RIB_LENGTH, 2 * self.thickness)
        back = np.minimum(front + length, (front + envelope.exit_z) / 2)
        return np.column_stack([np.r_[radii, radii[::-1]], np.r_[front, back[::-1]]])
