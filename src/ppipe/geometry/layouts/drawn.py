"""An annular plug that exists already: its outlines are the baseline, and fix the entrances."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry import drawn_air
from ppipe.geometry.chords import without_chords
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts.base import Cells, Layout, Limits, Problem, millimetres, unbounded
from ppipe.geometry.layouts.revolved import Revolved
from ppipe.geometry.medial import middle_lines
from ppipe.geometry.planar import distance_to, left_normals, segments_of
from ppipe.geometry.revolve import revolve_section

MAX_WALL_SEGMENTS = 5000

_SHARP = 0.5  # a cosine: the mesh is finer at corners that turn by more
_MOST_SHARP = 60
_ROUNDING = 1e-8  # of the diaphragm's length


class Drawn(Revolved):
    @cached_property
    def _drawn(self) -> list[shapely.Polygon]:
        return drawn_air.solid_of([np.array(outline) for outline in self.slits.outlines or ()])

    @cached_property
    def passages(self) -> list[drawn_air.Passage]:
        return drawn_air.passages(self.driver, self._drawn)

    @cached_property
    def _air(self) -> shapely.Geometry:
        return shapely.union_all([shapely.make_valid(passage.shape) for passage in self.passages])

    @cached_property
    def _walls(self) -> Reals:
        return segments_of(*(wall for passage in self.passages for wall in passage.walls))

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

    @cached_property
    def _outer_side(self) -> Reals:
        driver = self.driver
        least = max(driver.on_face(driver.profile.length)[0], driver.exit_radius)
        return drawn_air.box_side(
            driver, np.fmax(least, self._air.bounds[2] + driver.chamber_depth)
        )

    @cached_property
    def _bodies(self) -> list[shapely.Polygon]:
        sliver = 0.02 * self.driver.chamber_depth  # as between the face and its chords
        solid = drawn_air.hold_all(self.driver, self._outer_side).difference(self._air)
        solid = solid.buffer(-sliver, join_style="mitre").buffer(sliver, join_style="mitre")
        return drawn_air.polygons_in(solid)

    def solids(self) -> list[Reals]:
        return [shapely.get_coordinates(body.exterior)[:-1] for body in self._bodies]

    def baseline(self, points: Reals) -> Reals:
        return self._signed_distance(in_section(points))

    def _signed_distance(self, section: Reals) -> Reals:
        to_wall = distance_to(section, self._walls)
        in_air = shapely.distance(self._air, shapely.points(section)) < to_wall / 2
        return np.where(in_air, -to_wall, to_wall)

    def estimated_cells(self, size: float) -> int:
        return super().estimated_cells(size) + 10 * len(self._walls)

    def cells(self, size: float) -> Cells:
        """The mesh follows the walls, so that it holds them exactly however coarse it is."""
        sharp = [
            wall[1:-1][(normals[:-1] * normals[1:]).sum(axis=1) < _SHARP]
            for passage in self.passages
            for wall in passage.walls
            for normals in [left_normals(wall)]
        ]
        corners = np.vstack([self.driver.on_face(self.edges.ravel()), *sharp])[:_MOST_SHARP]
        section = self._mesh_section(size, self._walls, corners[:, None])
        rounding = _ROUNDING * self.driver.profile.length
        section = without_chords(*section, lambda at: distance_to(at, self._walls) < rounding)
        return Cells(*revolve_section(*section, self.wedge_angle))

    def bounds(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        """The baseline is judged as drawn. The limits hold only for what is made of it."""
        return unbounded(points)

    def guards(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        lower, upper = super().guards(points, limits, size)
        least, most = super().bounds(points, limits, size)
        return np.maximum(np.minimum(lower, upper), least), np.minimum(
            np.maximum(upper, least), most
        )

    @cached_property
    def _middles(self) -> list[Reals]:
        """Of the channels, from each entrance into the waveguide."""
        driver, radius = self.driver, self.driver.exit_radius
        tube = shapely.box(0, driver.plug_length, radius, driver.plug_length + radius)
        starts = driver.on_face(self.edges.mean(axis=1))
        ends = np.broadcast_to(tube.centroid.coords[0], starts.shape)
        return middle_lines(self._air.union(tube), starts, ends, self.narrowest_entrance / 3)

    @property
    def _threads(self) -> Reals:
        return segments_of(*self._middles)

    @cached_property
    def _spines(self) -> list[Reals]:
        """Of the rings, and of the centre body along the axis."""
        driver, spines = self.driver, []
        fronts = driver.on_face(self.edges.ravel()[1:-1].reshape(-1, 2).mean(axis=1))
        for body in self._bodies:
            corners = shapely.get_coordinates(body)
            if len(on_axis := corners[corners[:, 0] < 0.01 * driver.chamber_depth, 1]):
                spines.append(np.array([[0, on_axis.min()], [0, on_axis.max()]]))
            starts = fronts[
                shapely.distance(body, shapely.points(fronts)) < driver.chamber_depth / 10
            ]
            tips = np.broadcast_to(corners[corners[:, 1].argmax()], starts.shape)
            spines += middle_lines(body, starts, tips, self.narrowest_entrance / 3)
        return spines

    def _solid_cores(self, short: float) -> Reals:
        """Those of bodies that end early stop within them too."""
        whole = [segments_of(spine) for spine in self._spines]
        tops = [spine[:, 1].max() - short / 3 for spine in self._spines]
        cores = np.concatenate([segments_of(), *whole])
        end = np.fmin(
            np.repeat(tops, [len(core) for core in whole]), self.driver.plug_length - short
        )
        cores, end = cores[cores[:, 0, 1] < end], end[cores[:, 0, 1] < end]
        beyond = np.maximum(cores[:, 1, 1] - end, 0)
        share = beyond / (beyond + end - cores[:, 0, 1])
        cores[:, 1] -= share[:, None] * (cores[:, 1] - cores[:, 0])
        return cores

    def _beside_rings(self, section: Reals) -> Reals:
        inner, outer = self._middles[0], self._middles[-1]
        between = shapely.make_valid(shapely.Polygon([*inner, *outer[::-1]]))
        distance = distance_to(section, segments_of(inner, outer))
        return np.where(shapely.intersects_xy(between, *section.T), -distance, distance)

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
