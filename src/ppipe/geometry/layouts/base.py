"""The one interface through which everything else sees a slit layout."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.errors import place_in_words
from ppipe.geometry.driver import Driver
from ppipe.geometry.planar import self_crossings
from ppipe.units import MM_PER_M

ROUNDING = 1e-8  # of the diaphragm's length: closer than this is on a surface
_CLEAR = 1.05  # the least plug length over the face's top, so that cells fit between the two

Chains = tuple[tuple[tuple[float, float], ...], ...]  # of points (r, z), hashable


@dataclass(frozen=True)
class Slits:
    """The entrance of the plug, in metres. Each layout reads the fields that apply to it."""

    count: int
    start_arc: float = 0.0  # l_cp
    profile: tuple[float, ...] = (1.0,)  # relative angular width from the slit's start to the rim
    radii: tuple[float, ...] | None = None
    widths: tuple[float, ...] | None = None
    min_width: float = 0.0
    bent: bool = False  # whether annular channels rise along the axis before they turn
    push: tuple[float, ...] | None = None  # into the air along a diaphragm with held edges
    outlines: Chains | None = None  # of a user's own plug
    walls: Chains | None = None  # of a design of splines


@dataclass(frozen=True)
class Limits:
    """What a printer can make, in metres. Zero is no limit."""

    min_wall: float = 0.0
    min_gap: float = 0.0
    taper: float = 3e-3  # within this distance of the exit a wall may thin to an edge


class Problem(NamedTuple):
    """A field of `Driver` or `Slits` that makes the geometry impossible, and what it may be."""

    field: str
    allowed: str
    places: tuple[tuple[float, float], ...] = ()  # (r, z) of what collides

    @classmethod
    def at(cls, field: str, allowed: str, places: Reals) -> "Problem":
        """A {} in `allowed` stands for the first of the places."""
        return cls(field, allowed.format(place_in_words(places[0])), tuple(map(tuple, places)))


class Cells(NamedTuple):
    """A conforming mesh of the wedge, before the plug face is split."""

    points: Reals
    tetrahedra: Indices
    region: Indices
    independent: Indices  # as in `HoldAll`


@dataclass(frozen=True)
class Layout(ABC):
    driver: Driver
    slits: Slits

    name: ClassVar[str]
    default_slits: ClassVar[int]
    struts: ClassVar[int] = 0  # ribs that the printed part needs to hold together
    revolved: ClassVar[bool] = False  # whether the plug is a body of revolution

    @property
    def kind(self) -> str:
        """How the walls come about. Layouts of one kind differ only in their numbers."""
        return self.name

    @property
    def compression_ratio(self) -> float:
        """The driver's, unless a drawing sets it."""
        return self.driver.compression_ratio

    @property
    @abstractmethod
    def wedge_angle(self) -> float:
        """θD. Mirrored copies of the wedge 0 ≤ θ ≤ θD make up the whole driver."""

    @property
    @abstractmethod
    def narrowest_entrance(self) -> float:
        """The smallest full width of a slit on the plug face."""

    @property
    def start_arc(self) -> float:
        """Where on the face the plug's regions, 1 and 2, begin."""
        return 0.0

    @property
    @abstractmethod
    def housing(self) -> Reals:
        """The corners in (r, z) of those regions that are not on the face, from the rim onward."""

    def outline(self) -> Reals:
        """The polygon (n, 2) around those regions."""
        return np.vstack([self.driver.face.points(self.start_arc), self.housing])

    @abstractmethod
    def estimated_cells(self, size: float) -> int:
        """How many cells `cells` would give, without meshing."""

    @abstractmethod
    def cells(self, size: float) -> Cells: ...

    @abstractmethod
    def baseline(self, points: Reals) -> Reals:
        """φ0, in metres. It is ≤ 0 on the plug face exactly where a slit opens."""

    @abstractmethod
    def bounds(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        """Least and greatest φ at each point: the cores that must stay solid and stay air."""

    def start(self, points: Reals, taper: float) -> Reals:
        """The φ from which a level set is optimized."""
        return self.baseline(points)

    @abstractmethod
    def narrowed(self, points: Reals, offset: float) -> Reals:
        """The mesh's points moved so that each side of each slit entrance closes by `offset`."""

    @abstractmethod
    def entrance_box(self) -> tuple[Reals, Reals, Reals]:
        """Start, least and greatest value of the numbers that `with_entrance` takes."""

    @abstractmethod
    def with_entrance(self, numbers: Reals) -> "Layout":
        """The same driver and compression ratio, with another entrance."""

    @abstractmethod
    def _slit_problems(self) -> list[Problem]: ...

    def suited(self) -> "Layout":
        """The variant of this layout that the diaphragm's shape calls for."""
        return self

    def problems(self) -> list[Problem]:
        return list(self._problems)

    @cached_property
    def _problems(self) -> list[Problem]:
        if self.driver.chamber_depth >= (fifth := self.driver.profile.length / 5):
            reason = f"less than {millimetres(fifth)}, a fifth of the diaphragm's arc"
            return [Problem("chamber_depth", reason)]
        return self._length_problems() + self._slit_problems() or self._collisions()

    def _length_problems(self) -> list[Problem]:
        driver, found, face = self.driver, [], self.driver.face.points()
        top = face[[face[:, 1].argmax()]]
        if driver.plug_length <= _CLEAR * top[0, 1]:
            reason = (
                f"more than {millimetres(_CLEAR * top[0, 1])}, to clear the plug's face at {{}}"
            )
            found.append(Problem.at("plug_length", reason, top))
        if driver.nose_radius >= driver.exit_radius:
            reason = f"less than the exit radius, {millimetres(driver.exit_radius)}"
            found.append(
                Problem("nose_radius", reason, ((driver.nose_radius, driver.plug_length),))
            )
        return found

    def _collisions(self) -> list[Problem]:
        """The parts that run into each other, although each dimension is in order."""
        if self.driver.face.centre or not len(places := self_crossings(self.outline())):
            return []
        return [
            Problem.at("plug_length", "more: the plug's side runs into the chamber at {}", places)
        ]

    def _face_plate(self, points: Reals, beside_slit: Reals, wall: float, size: float) -> Reals:
        """Positive in a plate behind the plug face, chamfered by 45° at the entrance.

        Without it an optimizer widens the channel right behind the face and leaves a feather edge.
        It is a cell thicker than the wall, since interpolation cuts its inner corner.
        """
        height = self.driver.height_over_face(points)
        return np.minimum(beside_slit, wall + size) - height


def unbounded(points: Reals) -> tuple[Reals, Reals]:
    return np.full(len(points), -np.inf), np.full(len(points), np.inf)


def millimetres(length: float) -> str:
    return f"{MM_PER_M * length:.3g} mm"
