"""The two interfaces through which everything else sees the diaphragm's shape.

A place on either is given as an arc: the distance along the diaphragm from its inner end. A
`section` holds points as (n, 2) in (r, z). The air lies toward +z.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.planar import polygon_area_and_moment


@dataclass(frozen=True, kw_only=True)
class Profile(ABC):
    """In metres. Its point furthest from the exit is at z = 0."""

    coil_arc: float | None = None  # None is the rim
    is_held: tuple[bool, bool] = (False, False)  # the inner and the outer edge

    @property
    @abstractmethod
    def length(self) -> float: ...

    @property
    @abstractmethod
    def corners(self) -> Reals:
        """The arcs of all kinks, however slight. It is smooth between them."""

    @abstractmethod
    def at(self, arcs: Reals | float) -> Reals:
        """(..., 2)."""

    @abstractmethod
    def normal(self, arcs: Reals | float) -> Reals:
        """(..., 2), into the air."""

    @abstractmethod
    def arc_of(self, r: Reals, z: Reals) -> Reals:
        """Of the nearest point."""

    @abstractmethod
    def points(self) -> Reals:
        """A chain that follows it."""

    @abstractmethod
    def face(self, depth: float, plug_length: float) -> "PlugFace": ...

    @property
    def on_axis(self) -> bool:
        return bool(self.at(0.0)[0] == 0)

    @property
    def drive_arc(self) -> float:
        """Where the coil drives it."""
        return self.length if self.coil_arc is None else self.coil_arc

    @property
    def held(self) -> tuple[float, ...]:
        """The arcs of the edges that cannot move."""
        return tuple(compress((0.0, self.length), self.is_held))

    @property
    def rim_radius(self) -> float:
        return float(self.at(self.length)[0])

    @property
    def projected_area(self) -> float:
        return float(np.pi * self.rim_radius**2 - np.pi * self.at(0.0)[0] ** 2)

    def distance(self, section: Reals) -> Reals:
        return np.linalg.norm(section - self.at(self.arc_of(*section.T)), axis=1)


class PlugFace(ABC):
    """The chamber's other wall. Each of its points has the arc of the diaphragm opposite."""

    profile: Profile
    centre: float | None = None  # z of the centre of face and diaphragm, if they are spheres

    @abstractmethod
    def at(self, arcs: Reals | float) -> Reals: ...

    @abstractmethod
    def arc_of(self, section: Reals) -> Reals:
        """The inverse of `at`, and nearly constant along the face's normals."""

    @abstractmethod
    def height(self, section: Reals) -> Reals:
        """Distance from the face: positive in the plug, negative in the chamber."""

    @abstractmethod
    def points(self, start_arc: float = 0.0) -> Reals:
        """A chain that follows it from there to the rim."""

    @abstractmethod
    def along(self, arcs: Reals) -> Reals:
        """Distance along the face itself."""

    @abstractmethod
    def arc_along(self, distances: Reals) -> Reals:
        """The inverse of `along`."""

    @abstractmethod
    def arc_at_radius(self, radii: Reals) -> Reals: ...

    @abstractmethod
    def relative_areas(self, edges: Reals) -> Reals:
        """Of the bands between the arcs (n, 2), up to a common factor."""

    @abstractmethod
    def breadth(self, arcs: Reals) -> Reals:
        """What a radial slit's area is reckoned by: the radius, or the paper's stand-in for it."""

    def share_beyond(self, arc: float) -> float:
        """Of the face's area, as reckoned by `breadth`."""
        beyond, whole = self.relative_areas(np.array([[arc, 0.0], [self.profile.length] * 2]).T)
        return float(beyond / whole)

    @abstractmethod
    def sliding(self, section: Reals, shift: Callable[[Reals], Reals]) -> Reals:
        """How points near the face move when each of its places slides along it by `shift(arc)`."""

    @abstractmethod
    def side(self, arc: float, end: Reals) -> Reals:
        """A chain from the face to a point of the exit plane that stays clear of the chamber."""

    @property
    def sharp_corners(self) -> Reals:
        """The arcs where it turns so much that a node of the mesh must stay there."""
        return np.empty(0)

    def between(self, first_arc: float, last_arc: float) -> Reals:
        chain = self.points(first_arc)
        return np.vstack([chain[self.arc_of(chain) < last_arc], self.at(last_arc)])

    def chamber(self) -> Reals:
        """The polygon between diaphragm and face."""
        return np.vstack([self.profile.points(), self.points()[::-1]])

    @property
    def chamber_volume(self) -> float:
        return 2 * np.pi * polygon_area_and_moment(self.chamber())[1]

    @property
    def area(self) -> float:
        chain = self.points()
        lengths = np.linalg.norm(np.diff(chain, axis=0), axis=1)
        return float(np.pi * lengths @ (chain[:-1, 0] + chain[1:, 0]))
