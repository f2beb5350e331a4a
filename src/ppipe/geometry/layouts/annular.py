"""Annular slits: a body of revolution, given by its walls, on a wedge one cell across."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from ppipe.arrays import Indices, Reals
from ppipe.geometry.chords import without_chords
from ppipe.geometry.driver import in_section
from ppipe.geometry.labels import Region
from ppipe.geometry.layouts import bent, drawn, entrances, narrowing, skeleton, straight
from ppipe.geometry.layouts.base import ROUNDING, Cells, Layout, Limits, Problem, unbounded
from ppipe.geometry.layouts.traced import traced_walls
from ppipe.geometry.layouts.walls import Walls
from ppipe.geometry.planar import distance_to, left_normals, polygon_area_and_moment
from ppipe.geometry.revolve import revolve_section

_MARGIN = 1.04  # on the limits, for interpolating a core that lies askew in the mesh
_SHARP = 0.5  # a cosine: at a corner that turns by more, the field is singular enough to grade
_MOST_SHARP = 60  # gmsh evaluates each corner's grading at every node
_CELLS_ACROSS_ENTRANCE = 4  # at the size that corners get, so that the flow into it is resolved
_SEARCH_REACH = 0.2  # of the slits' mean spacing: neighbours that approach keep a ring between


class Annular(Layout):
    name = "annular"
    default_slits = 3
    struts = 3
    revolved = True

    @property
    def kind(self) -> str:
        if self.slits.walls:
            return "traced"
        if self.slits.outlines:
            return "drawn"
        return "bent" if self.slits.bent else "straight"

    @property
    def is_placed(self) -> bool:
        """Whether ppipe places and sizes the slits. Other plugs are taken as they are given."""
        return self.kind in ("straight", "bent")

    @cached_property
    def walls(self) -> Walls:
        driver, slits = self.driver, self.slits
        if slits.walls:
            return traced_walls(driver, slits.walls)
        if slits.outlines:
            return drawn.drawn_walls(driver, slits.outlines)
        make = bent.bent_walls if slits.bent else straight.straight_walls
        return make(driver, entrances.entrance_edges(driver, slits))

    @property
    def edges(self) -> Reals:
        return self.walls.edges

    @property
    def narrowest_entrance(self) -> float:
        return self.walls.narrowest_entrance

    @property
    def wedge_angle(self) -> float:
        return np.pi / 180  # its flat sides then miss a circle's area by 5e-5

    @property
    def compression_ratio(self) -> float:
        is_drawn = self.kind == "drawn"
        return drawn.compression_ratio(self.walls) if is_drawn else super().compression_ratio

    @property
    def housing(self) -> Reals:
        """Inside a ring's inner edge the plug is flat up to the axis."""
        driver = self.driver
        centre = [] if driver.profile.on_axis else [[0.0, driver.on_face(0.0)[1]]]
        return np.array([*self.walls.side[1:], [0.0, driver.plug_length], *centre])

    def solids(self) -> list[Reals]:
        """The baseline's solid within `outline`, as polygons in (r, z), before any limit."""
        if self.kind == "straight":
            return straight.solids(self.walls, self.housing)
        return [shapely.get_coordinates(body.exterior)[:-1] for body in self.walls.bodies]

    def baseline(self, points: Reals) -> Reals:
        if self.kind == "straight":
            return straight.level_set(self.walls, in_section(points))
        return self.walls.signed_distance(in_section(points))

    def start(self, points: Reals, taper: float) -> Reals:
        """The baseline with rings that end bluntly, `taper` before the exit.

        The response hangs on where channels first meet, and a knife edge leaves that to the mesh.
        """
        if not self.is_placed or self.slits.count == 1:
            return self.baseline(points)
        section, bodies = in_section(points), list(map(shapely.Polygon, self.solids()))
        lands = shapely.points(self.driver.on_face(self.edges.ravel()[1:-1].reshape(-1, 2).mean(1)))
        rings = [int(shapely.distance(bodies, land).argmin()) for land in lands]
        away = shapely.distance(np.array(bodies)[:, None], shapely.points(section))
        beside = away[rings].min(axis=0) - np.delete(away, rings, axis=0).min(
            axis=0, initial=np.inf
        )
        before = self.driver.plug_length - taper - section[:, 1]
        return np.minimum(self.baseline(points), np.maximum(before, beside))

    def bounds(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        return self.core_bounds(points, limits, size) if self.is_placed else unbounded(points)

    def core_bounds(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        """Bounds on φ that keep a core in each body and channel, and a plate on the face."""
        section, (lower, upper) = in_section(points), unbounded(points)
        if not (limits.min_wall or limits.min_gap):
            return lower, upper
        cores = straight.cores if self.kind == "straight" else skeleton.cores
        air, solid = cores(self.walls, limits.taper)
        if limits.min_wall:
            lower = _MARGIN * limits.min_wall / 2 - distance_to(section, solid)
            lower = np.maximum(lower, self._plate(points, limits.min_wall, size))
        if limits.min_gap:
            upper = distance_to(section, air) - _MARGIN * limits.min_gap / 2
        return lower, upper

    def _plate(self, points: Reals, wall: float, size: float) -> Reals:
        from_middles = abs(self.driver.arc_of(points)[:, None] - self.edges.mean(axis=1))
        beside_slit = (from_middles - np.diff(self.edges)[:, 0] / 2).min(axis=1)
        plate = self._face_plate(points, beside_slit, wall, size)
        if self.driver.face.centre and self.is_placed:
            return plate
        # Other channels may leave the face at less than 45°, and its chamfer would block them.
        return np.minimum(plate, self.baseline(points))

    def narrowed(self, points: Reals, offset: float) -> Reals:
        return narrowing.narrowed(self.walls, points, offset)

    def estimated_cells(self, size: float) -> int:
        """The factors are fitted to gmsh's meshes."""
        driver = self.driver
        area = polygon_area_and_moment(self.outline())[0]
        area += driver.profile.length * driver.chamber_depth
        area += 0.25 * driver.waveguide_length * driver.exit_radius
        along_walls = 0 if self.kind == "straight" else 10 * len(self.walls.segments)
        return int(6.2 * area / size**2 + 350 * self.slits.count) + along_walls

    def cells(self, size: float) -> Cells:
        """The mesh follows ridges or walls, and so holds the baseline however coarse it is."""
        walls = self.walls
        if self.kind == "straight":
            section = self._mesh_section(size, straight.ridges(walls), walls.segments)
        else:
            # No level set is optimized on the mesh of a design of splines.
            lanes = [] if self.kind == "traced" else [skeleton.lanes(walls)]
            lines, rounding = walls.segments, ROUNDING * self.driver.profile.length
            section = self._mesh_section(size, np.vstack([lines, *lanes]), self._corners()[:, None])
            section = without_chords(*section, lambda at: distance_to(at, lines) < rounding)
        return Cells(*revolve_section(*section, self.wedge_angle))

    @property
    def singular_points(self) -> Reals:
        """The baseline's lips, knife edges and sharp corners, where the sound field is singular."""
        ends = [wall[[0, -1]] for passage in self.walls.passages for wall in passage.walls]
        return np.vstack([self._corners(), *ends])

    def _corners(self) -> Reals:
        """The lips, and then the walls' sharp corners."""
        sharp = [
            wall[1:-1][(normals[:-1] * normals[1:]).sum(axis=1) < _SHARP]
            for passage in self.walls.passages
            for wall in passage.walls
            for normals in [left_normals(wall)]
        ]
        return np.vstack([self.driver.on_face(self.edges.ravel()), *sharp])[:_MOST_SHARP]

    def _mesh_section(
        self, size: float, lines: Reals, corners: Reals
    ) -> tuple[Reals, Indices, Indices]:
        from ppipe.geometry.gmsh_model import gmsh_model  # loads gmsh, which validation must not

        at_corners = min(size, self.narrowest_entrance / _CELLS_ACROSS_ENTRANCE)
        with gmsh_model(self.driver, size) as model:
            parts = {
                Region.CHAMBER: model.chamber(),
                Region.DESIGN: model.plug(0.0, self.housing),
                Region.WAVEGUIDE: model.waveguide(),
            }
            return model.mesh_section(parts, lines, corners, at_corners)

    def entrance_box(self) -> tuple[Reals, Reals, Reals]:
        """Each placed slit's distance from the axis, over the rim's."""
        if not self.is_placed:
            return np.empty(0), np.empty(0), np.empty(0)
        inner, rim = self.driver.face.points()[[0, -1], 0]
        start = self.driver.on_face(self.edges.mean(axis=1))[:, 0] / rim
        reach = _SEARCH_REACH * (1 - inner / rim) / (self.slits.count + 1)
        return start, start - reach, start + reach

    def with_entrance(self, numbers: Reals) -> Layout:
        if not self.is_placed:
            return self
        radii = numbers * self.driver.on_face(self.driver.profile.length)[0]
        return replace(self, slits=replace(self.slits, radii=tuple(radii.tolist()), widths=None))

    def suited(self) -> Layout:
        """The layout with bent channels, if straight ones do not suit the face, as a cap's do."""
        if self.kind != "straight" or self.driver.face.centre or self._length_problems():
            return self
        if self._entrance_problems() or not bent.should_bend(self.walls):
            return self
        return replace(self, slits=replace(self.slits, bent=True))

    def _entrance_problems(self) -> list[Problem]:
        found = entrances.setting_problems(self.driver, self.slits)
        return found or entrances.touching(self.driver, self.slits, self.edges)

    def _slit_problems(self) -> list[Problem]:
        if not self.is_placed:
            outlines = self.slits.outlines
            return drawn.drawing_problems(self.walls, outlines) if outlines else []
        if found := self._entrance_problems():
            return found
        if self.narrowest_entrance < self.slits.min_width and not self._collisions():
            return [entrances.too_narrow(self.slits, self.narrowest_entrance)]
        return []

    def _collisions(self) -> list[Problem]:
        if self.kind == "bent" and len(places := bent.too_steep(self.walls)):
            return [Problem.at("radii", "away from {}, where the face is too steep", places)]
        may_hit = self.kind == "straight" and not self.driver.face.centre
        if may_hit and len(places := straight.blocked(self.walls)):
            reason = "such that no channel runs into the face, as at {}"
            return [Problem.at("radii", reason, places)]
        return super()._collisions()
