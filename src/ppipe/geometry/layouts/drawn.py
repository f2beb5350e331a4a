"""An annular plug that exists already: its outlines are the baseline, and fix the entrances."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry import drawn_air
from ppipe.geometry.layouts.base import Layout, Limits, Problem, millimetres, unbounded
from ppipe.geometry.layouts.walled import Walled

MAX_WALL_SEGMENTS = 5000


class Drawn(Walled):
    @cached_property
    def _drawn(self) -> list[shapely.Polygon]:
        return drawn_air.solid_of([np.array(outline) for outline in self.slits.outlines or ()])

    @cached_property
    def passages(self) -> list[drawn_air.Passage]:
        return drawn_air.passages(self.driver, self._drawn)

    @cached_property
    def edges(self) -> Reals:
        found = sorted(ends for passage in self.passages for ends in passage.entrances)
        return np.reshape(found, (-1, 2))

    @property
    def compression_ratio(self) -> float:
        whole = [[0.0, self.driver.profile.length]]
        areas = self.driver.face.relative_areas(np.vstack([whole, self.edges]))
        return float(areas[0] / areas[1:].sum())

    @property
    def narrowest_entrance(self) -> float:
        return float(np.diff(self.driver.face.along(self.edges)).min())

    def bounds(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        """The baseline is judged as drawn. The limits hold only for what is made of it."""
        return unbounded(points)

    def guards(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        lower, upper = super().guards(points, limits, size)
        least, most = super().bounds(points, limits, size)
        lower, upper = np.maximum(np.minimum(lower, upper), least), np.maximum(upper, least)
        return lower, np.minimum(upper, most)

    def entrance_box(self) -> tuple[Reals, Reals, Reals]:
        return np.empty(0), np.empty(0), np.empty(0)

    def with_entrance(self, numbers: Reals) -> Layout:
        return self

    def _slit_problems(self) -> list[Problem]:
        for allowed, places in self._faults():
            if len(places):
                return [Problem.at("outlines", allowed, np.asarray(places))]
        if len(self._walls) > MAX_WALL_SEGMENTS:
            return [Problem("outlines", f"walls of up to {MAX_WALL_SEGMENTS:,} straight pieces")]
        return []

    def _faults(self) -> Iterator[tuple[str, Reals | list[Reals]]]:
        """What the outlines must be, and the places where they are not."""
        driver, face = self.driver, self.driver.face.points()
        fit = drawn_air.FIT * driver.chamber_depth
        points = shapely.get_coordinates(shapely.segmentize(self._drawn, driver.chamber_depth))
        r, z = points.T
        past_exit = (z > driver.plug_length + fit) & (r < driver.exit_radius - fit)
        yield (
            "a plug that ends at the exit, but it goes on to {}. Raise geometry.plug_length_mm",
            points[past_exit][np.argsort(-z[past_exit])],
        )
        over_face = points[(r >= face[0, 0]) & (r < face[-1, 0] - fit) & (z <= driver.plug_length)]
        heights = driver.face.height(over_face)
        gap = millimetres(driver.chamber_depth)
        frame = f"z = 0 is the diaphragm's furthest point, and the face is {gap} from it"
        yield (
            f"a plug that stays out of the chamber, but it enters it at {{}}; {frame}",
            over_face[np.argsort(heights)][: (heights < -fit).sum()],
        )
        islands = [ring for passage in self.passages for ring in passage.shape.interiors]
        on_face = shapely.LineString(face)
        islands += [body for body in self._bodies if body.distance(on_face) > fit]
        yield (
            f"solids that each reach the plug's face, but one stops at {{}}; {frame}",
            [np.array(shapely.shortest_line(island, on_face).coords[0]) for island in islands],
        )
        if not any(passage.entrances and passage.reaches_exit for passage in self.passages):
            ends = self.dead_ends or [face[len(face) // 2]]
            yield "outlines that leave a way to the exit, but they close it at {}", ends
        if self.compression_ratio < 1.01:
            yield f"a plug that lies on the face, but that is open at {{}}; {frame}", face[:1]

    @property
    def dead_ends(self) -> list[Reals]:
        """The furthest point of each passage that leads from the chamber to nowhere."""
        blind = [p.shape for p in self.passages if p.entrances and not p.reaches_exit]
        return [max(shapely.get_coordinates(shape), key=lambda place: place[1]) for shape in blind]
