"""What a shape of diaphragm declares."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ppipe.arrays import Reals
from ppipe.config.sections.geometry import GeometrySettings


class Proportion(NamedTuple):
    """The size of one key must stay below a share of another's."""

    key: str
    whole: str
    share: float
    words: str  # for that share, in the error


@dataclass(frozen=True)
class DiaphragmShape:
    """`points` and `coil_diameter` take the values of the keys, in order. All is in mm."""

    keys: tuple[str, ...] = ()  # those of the section `geometry` that it needs
    points: Callable[..., Reals] | None = None  # (r, z); it also takes the coil's diameter, last
    coil_diameter: Callable[..., float] | None = None  # if the study gives none; else the rim
    held: str = "none"  # what `held_edges: auto` means
    proportions: tuple[Proportion, ...] = ()
    problems: Callable[[GeometrySettings], Iterable[str]] = lambda geometry: ()  # any others

    def values(self, geometry: GeometrySettings) -> list[float]:
        return [getattr(geometry, key) for key in self.keys]

    def coil(self, geometry: GeometrySettings) -> float | None:
        if geometry.coil_diameter_mm or not self.coil_diameter:
            return geometry.coil_diameter_mm
        return self.coil_diameter(*self.values(geometry))
