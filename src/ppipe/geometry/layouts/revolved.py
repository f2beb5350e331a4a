"""What plugs that are bodies of revolution share. A wedge, one cell across, stands for them."""

from abc import abstractmethod

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.geometry.driver import azimuth, from_cylindrical, in_section
from ppipe.geometry.labels import Region
from ppipe.geometry.layouts.base import Layout, Limits, unbounded
from ppipe.geometry.planar import distance_to, polygon_area_and_moment, segments_of

_SEALING_CELLS = 2.5  # a ring this many cells thick shares no unknown between its two sides
_THREAD = 0.15  # its half width, over the narrowest entrance
_MOST_SQUEEZED = 0.45  # of its length, that a stretch of the face may lose at one end
_MARGIN = 1.04  # on the limits, for interpolating a core that lies askew in the mesh


class Revolved(Layout):
    name = "annular"
    default_slits = 3
    struts = 3
    revolved = True

    @property
    def wedge_angle(self) -> float:
        return np.pi / 180

    @property
    @abstractmethod
    def edges(self) -> Reals:
        """(slits, 2): each entrance's inner and outer edge, as arcs along the diaphragm."""

    @abstractmethod
    def solids(self) -> list[Reals]:
        """The baseline's solid within `outline`, as polygons in (r, z), before any limit."""

    @property
    @abstractmethod
    def _threads(self) -> Reals:
        """Segments along the middle of each channel."""

    @abstractmethod
    def _solid_cores(self, short: float) -> Reals:
        """Segments along the middle of the centre body and each ring, `short` of the exit."""

    @abstractmethod
    def _beside_rings(self, section: Reals) -> Reals:
        """Negative between the middles of the innermost and the outermost channel."""

    @property
    def _outer_side(self) -> Reals:
        """A ring is narrow, so its channels get the whole cylinder to bend in."""
        side = self.driver.outer_side
        if self.driver.profile.on_axis or side[-2, 0] <= side[-1, 0]:
            return side
        return np.insert(side, -1, [side[-2, 0], side[-1, 1]], axis=0)

    @property
    def housing(self) -> Reals:
        """Inside a ring's inner edge the plug is flat up to the axis."""
        driver = self.driver
        centre = [] if driver.profile.on_axis else [[0.0, driver.on_face(0.0)[1]]]
        return np.array([*self._outer_side[1:], [0.0, driver.plug_length], *centre])

    def _inside_housing(self, section: Reals) -> Reals:
        start = self.driver.on_face(0.0)
        return distance_to(section, segments_of(self._outer_side, np.array([start, [0, start[1]]])))

    def estimated_cells(self, size: float) -> int:
        driver = self.driver
        area = polygon_area_and_moment(self.outline())[0]
        area += driver.profile.length * driver.chamber_depth
        area += 0.25 * driver.waveguide_length * driver.exit_radius
        return int(6.2 * area / size**2 + 350 * self.slits.count)

    def _mesh_section(
        self, size: float, lines: Reals, corners: Reals
    ) -> tuple[Reals, Indices, Indices]:
        from ppipe.geometry.gmsh_model import gmsh_model  # loads gmsh, which validation must not

        with gmsh_model(self.driver, size) as model:
            parts = {
                Region.CHAMBER: model.chamber(),
                Region.DESIGN: model.plug(0.0, self.housing),
                Region.WAVEGUIDE: model.waveguide(),
            }
            return model.mesh_section(parts, lines, corners, min(size, self.narrowest_entrance / 4))

    def bounds(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        section, (lower, upper) = in_section(points), unbounded(points)
        if limits.min_wall:
            cores = self._solid_cores(limits.taper)
            lower = _MARGIN * limits.min_wall / 2 - distance_to(section, cores)
            lower = np.maximum(lower, self._plate(points, limits.min_wall, size))
        if limits.min_gap:
            upper = distance_to(section, self._threads) - _MARGIN * limits.min_gap / 2
        return lower, upper

    def _plate(self, points: Reals, wall: float, size: float) -> Reals:
        from_middles = abs(self.driver.arc_of(points)[:, None] - self.edges.mean(axis=1))
        beside_slit = (from_middles - np.diff(self.edges)[:, 0] / 2).min(axis=1)
        plate = self._face_plate(points, beside_slit, wall, size)
        if self.driver.face.centre and not self.slits.outlines:
            return plate
        # Other channels may leave the face at less than 45°, and its chamfer would block them.
        return np.minimum(plate, self.baseline(points))

    def guards(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        """Rings stay several cells thick and end bluntly, with open air behind them.

        The response hangs on where the channels first meet. A knife edge would put that point
        inside a cell, where it jumps from node to node or lets sound through.
        """
        section, thickness = in_section(points), max(_SEALING_CELLS * size, limits.min_wall)
        ends = max(limits.taper - thickness / 2, size)
        # Air that reached the region's outer side would slide along a wall without losses.
        shell = 0.2 * self.baseline(points).clip(0) - self._inside_housing(section)
        core = thickness / 2 - distance_to(section, self._solid_cores(ends + thickness / 2))
        if nose := self.driver.nose_radius:  # it would otherwise come loose
            core = np.maximum(core, min(nose, thickness / 2) - section[:, 0])
        before = self.driver.plug_length - ends + size / 2 - section[:, 1]
        # On a coarse mesh the cores would meet, so a thread of air runs through each channel.
        thread = distance_to(section, self._threads) - _THREAD * self.narrowest_entrance
        behind_rings = np.maximum(before, self._beside_rings(section))
        return np.maximum(core, shell), np.minimum(behind_rings, thread)

    def narrowed(self, points: Reals, offset: float) -> Reals:
        driver, face, section = self.driver, self.driver.face, in_section(points)
        gaps = np.diff([0, *self.edges.ravel(), driver.profile.length])
        room = _MOST_SQUEEZED * gaps[gaps > 0].min()
        knots, shifts = self._shifts(offset, room)
        inside = np.clip(1 - 10 * driver.progress(points), 0, 1)
        # Points on the region's outer side stay on it.
        clear = np.clip(self._inside_housing(section) / room, 0, 1)
        weight = np.where(face.height(section) > 1e-9, inside * clear, 1.0)
        moves, near = np.zeros_like(section), weight > 0
        moves[near] = face.sliding(section[near], lambda arcs: np.interp(arcs, knots, shifts))
        radii, heights = (section + weight[:, None] * moves).T
        return from_cylindrical(radii * (section[:, 0] > 0), azimuth(points), heights)

    def _shifts(self, offset: float, room: float) -> tuple[Reals, Reals]:
        """Arcs, and how far each slides. Where a corner hinders one edge, the other makes up."""
        face, edges = self.driver.face, self.edges
        closed = face.arc_along(face.along(edges) + np.array([offset, -offset]))
        wanted = np.clip(closed - edges, -room, room)
        fixed = np.concatenate([[0], face.sharp_corners, [self.driver.profile.length]])
        after = np.searchsorted(fixed, edges).clip(1, len(fixed) - 1)
        least, most = (_MOST_SQUEEZED * (fixed[side] - edges) for side in (after - 1, after))
        shifts = wanted.clip(least, most)
        shifts = np.clip(shifts - (wanted - shifts)[:, ::-1], least, most)
        knots = np.append(edges, fixed)
        order = np.argsort(knots)
        return knots[order], np.append(shifts, 0 * fixed)[order]
