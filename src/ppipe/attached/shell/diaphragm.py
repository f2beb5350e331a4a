"""The moving parts: a foil of any profile, and the former and coil that drive it."""

from dataclasses import dataclass, replace
from typing import Self

from ppipe.attached.shell.materials import Sheet
from ppipe.geometry.profiles.base import Profile


@dataclass(frozen=True)
class Cylinder:
    sheet: Sheet
    length: float


@dataclass(frozen=True)
class Diaphragm:
    profile: Profile
    foil: Sheet
    former: Cylinder | None = None  # None joins the foil to the coil
    coil: Cylinder | None = None  # None is rigid

    @property
    def coil_side(self) -> int:
        """The direction along z in which the former leaves the foil.

        From the rim of a hollow dome it runs on around the plug. Elsewhere it is behind the foil.
        """
        profile = self.profile
        at_rim = profile.drive_arc == profile.length
        return 1 if at_rim and profile.normal(profile.length)[0] < 0 else -1

    def stiffened(self, factor: float) -> Self:
        former, coil = (
            part and replace(part, sheet=part.sheet.stiffened(factor))
            for part in (self.former, self.coil)
        )
        return replace(self, foil=self.foil.stiffened(factor), former=former, coil=coil)


def usual_thickness(profile: Profile) -> float:
    """That of metal domes: 30 µm for 45 mm across, and 50 µm for 75 mm."""
    return 2 * profile.rim_radius / 1500
