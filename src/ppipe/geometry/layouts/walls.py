"""The walls of an annular plug's channels, in the section (r, z)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry import drawn_air
from ppipe.geometry.drawn_air import Passage
from ppipe.geometry.driver import Driver
from ppipe.geometry.planar import distance_to, outward_distance, segments_of


@dataclass(frozen=True, eq=False)
class Walls:
    driver: Driver
    edges: Reals  # (slits, 2): each entrance's inner and outer edge, as arcs along the diaphragm
    passages: list[Passage]
    side: Reals  # the chain from the face's rim to the exit's, around the region that is meshed
    narrowest_entrance: float

    @cached_property
    def segments(self) -> Reals:
        return segments_of(*(wall for passage in self.passages for wall in passage.walls))

    @cached_property
    def air(self) -> shapely.Geometry:
        return shapely.union_all([shapely.make_valid(passage.shape) for passage in self.passages])

    @cached_property
    def bodies(self) -> list[shapely.Polygon]:
        """The solid within `side`: the centre body, the rings and the housing."""
        sliver = drawn_air.SLIVER * self.driver.chamber_depth
        solid = drawn_air.hold_all(self.driver, self.side).difference(self.air)
        solid = solid.buffer(-sliver, join_style="mitre").buffer(sliver, join_style="mitre")
        return drawn_air.polygons_in(solid)

    @property
    def channels(self) -> Reals:
        """(slits, side, point, 2): the walls, where each passage has two of equally many points."""
        return np.array([passage.walls for passage in self.passages])

    def signed_distance(self, section: Reals) -> Reals:
        """The distance from the nearest wall, negative in the air."""
        to_wall = distance_to(section, self.segments)
        in_air = shapely.distance(self.air, shapely.points(section)) < to_wall / 2
        return np.where(in_air, -to_wall, to_wall)


def walls_of_channels(driver: Driver, edges: Reals, channels: Reals, side: Reals) -> Walls:
    """The walls of one channel a slit, from the face to the exit: (slits, side, point, 2)."""
    passages = [
        Passage(
            shapely.Polygon([*driver.face.between(*ends), *outer[1:], *inner[:0:-1]]),
            [inner, outer],
            [tuple(ends)],
            reaches_exit=True,
        )
        for ends, (inner, outer) in zip(edges, channels, strict=True)
    ]
    return Walls(driver, edges, passages, side, float(abs(_entrance_widths(channels)).min()))


def squareness(channels: Reals) -> Reals:
    """Each channel's width over its entrance's: the sine of its angle to the face."""
    along_face = np.linalg.norm(channels[:, 1, 0] - channels[:, 0, 0], axis=1)
    return _entrance_widths(channels)[:, 0] / along_face


def _entrance_widths(channels: Reals) -> Reals:
    """The distances (slits, side) from each wall to the other's lip, square to it and outward."""
    across = [outward_distance(walls[:, 0], walls[:, :2]) for walls in channels]
    return np.array(across)[:, [1, 0], [0, 1]]


def side_around(driver: Driver, air_radius: float, margin: float) -> Reals:
    """A cylinder that holds the face and the exit, and clears the air by `margin`."""
    rim = driver.on_face(driver.profile.length)[0]
    return drawn_air.box_side(driver, np.nanmax([rim, driver.exit_radius, air_radius + margin]))


def narrowest_on_face(driver: Driver, edges: Reals) -> float:
    return float(np.diff(driver.face.along(edges)).min(initial=np.inf))
