"""Radial slits, as in the paper. The wedge holds half a slit and half a fin."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import axis_distance, azimuth, from_cylindrical
from ppipe.geometry.labels import Region
from ppipe.geometry.layouts.base import (
    Cells,
    Layout,
    Limits,
    Problem,
    millimetres,
    unbounded,
)
from ppipe.geometry.planar import distance_to, polygon_area_and_moment, segments_of

_STATIONS = 257  # along the slit, closer than the nodes of any usual mesh
_WIDEST_SHARE = 0.9  # of the wedge that the slit may take; the rest is the fin's root
_LATEST_START = 0.95  # of the diaphragm's arc, so that the slit is long enough to mesh
_MARGIN = 1.02  # on the limits, for the chords of a faceted wall


class Radial(Layout):
    name = "radial"
    default_slits = 32

    @property
    def wedge_angle(self) -> float:
        return np.pi / self.slits.count

    @property
    def mean_slit_angle(self) -> float:
        """θ0: half the angle of a slit of constant angular width."""
        driver = self.driver
        open_share = driver.face.share_beyond(self.start_arc)
        return self.wedge_angle / (driver.compression_ratio * open_share)

    @cached_property
    def _arcs(self) -> Reals:
        return np.linspace(self.slits.start_arc, self.driver.profile.length, _STATIONS)

    @cached_property
    def _least_angles(self) -> Reals:
        radii = self.driver.on_face(self._arcs)[:, 0]
        return np.arcsin(np.minimum(_MARGIN * self.slits.min_width / (2 * radii), 1))

    @cached_property
    def _angles(self) -> Reals:
        """The slit's half angle at `_arcs`: its profile, scaled to keep the compression ratio."""
        profile = self.slits.profile
        shape = np.interp(np.linspace(0, 1, _STATIONS), np.linspace(0, 1, len(profile)), profile)
        low, high = 0.0, 2 * self.mean_slit_angle / self._mean(shape)
        for _ in range(60):  # bisection, down to rounding
            angles = np.maximum((low + high) / 2 * shape, self._least_angles)
            if self._mean(angles) > self.mean_slit_angle:
                high = (low + high) / 2
            else:
                low = (low + high) / 2
        return angles

    def _mean(self, angles: Reals) -> float:
        breadth = self.driver.face.breadth(self._arcs)
        return float(np.trapezoid(angles * breadth) / np.trapezoid(breadth))

    def slit_angle(self, points: Reals) -> Reals:
        """The boundary of region 1: the entrance's profile, fading to its mean at the exit."""
        at_entrance = np.interp(self.driver.arc_of(points), self._arcs, self._angles)
        return at_entrance + self.driver.progress(points) * (self.mean_slit_angle - at_entrance)

    @property
    def narrowest_entrance(self) -> float:
        return float(np.min(2 * self.driver.on_face(self._arcs)[:, 0] * np.sin(self._angles)))

    def entrance_outline(self) -> Reals:
        """One slit on the plug's face, as a polygon in (x, y)."""
        side = self.driver.on_face(self._arcs)[:, 0] * np.exp(1j * self._angles)
        outline = np.append(side.conj(), side[::-1])
        return np.stack([outline.real, outline.imag], -1)

    @property
    def start_arc(self) -> float:
        return self.slits.start_arc

    @property
    def sides(self) -> tuple[Reals, Reals]:
        """The section's inner and outer one, as chains from the face to the exit."""
        driver = self.driver
        nose = np.array([driver.nose_radius, driver.plug_length])
        return driver.face.side(self.start_arc, nose), driver.outer_side

    def from_sides(self, section: Reals) -> Reals:
        """The distance of points (n, 2) from the nearer of them."""
        return np.minimum(*(distance_to(section, segments_of(side)) for side in self.sides))

    @property
    def housing(self) -> Reals:
        inner, outer = self.sides
        return np.vstack([outer[1:], inner[:0:-1]])

    def estimated_cells(self, size: float) -> int:
        """The factors are fitted to gmsh's meshes."""
        driver = self.driver
        area, moment = polygon_area_and_moment(self.outline())
        chamber = driver.face.area * self.wedge_angle / (2 * np.pi)
        # The graded waveguide counts as this length of it at the full resolution.
        waveguide = 0.11 * driver.waveguide_length * driver.exit_radius
        volume = (moment + waveguide * driver.exit_radius / 2) * self.wedge_angle
        volume += chamber * driver.chamber_depth
        surface, edges = 8 * area + 4 * (chamber + waveguide), 58 * driver.profile.length
        return int(3.6 * volume / size**3 + surface / size**2 + edges / size)

    def cells(self, size: float) -> Cells:
        from ppipe.geometry.gmsh_model import gmsh_model  # loads gmsh, which validation must not

        driver, slit = self.driver, self.mean_slit_angle
        with gmsh_model(driver, size) as model:
            plug = (self.start_arc, self.housing)
            points, tetrahedra, region = model.mesh_revolved(
                {
                    Region.CHAMBER: (model.chamber(), 0.0, self.wedge_angle),
                    Region.SLIT: (model.plug(*plug), 0.0, slit),
                    Region.DESIGN: (model.plug(*plug), slit, self.wedge_angle),
                    Region.WAVEGUIDE: (model.waveguide(), 0.0, self.wedge_angle),
                }
            )
        points = self._move_slit_side(points, slit, self.slit_angle(points))
        return Cells(points, tetrahedra, region, np.arange(len(points)))

    def _move_slit_side(self, points: Reals, old: Reals | float, new: Reals) -> Reals:
        angle, whole = azimuth(points), self.wedge_angle
        in_fin = new + (angle - old) * (whole - new) / (whole - old)
        moved = np.where(angle < old, angle * new / old, in_fin)
        return from_cylindrical(axis_distance(points), moved, points[:, 2])

    def baseline(self, points: Reals) -> Reals:
        slit = self.slit_angle(points)
        wall = slit + (self.wedge_angle - slit) * self.driver.progress(points)
        return axis_distance(points) * (azimuth(points) - wall)

    def bounds(self, points: Reals, limits: Limits, size: float) -> tuple[Reals, Reals]:
        lower, upper = unbounded(points)
        if limits.min_wall:
            # The taper starts a cell late, or interpolation would round its shoulder too early.
            taper = max(limits.taper - size, limits.taper / 2, 1e-12)
            share = np.clip((self.driver.plug_length - points[:, 2]) / taper, 0, 1)
            to_fin_middle = axis_distance(points) * np.sin(self.wedge_angle - azimuth(points))
            lower = _MARGIN * limits.min_wall / 2 * (share if limits.taper else 1) - to_fin_middle
            beside_slit = axis_distance(points) * (azimuth(points) - self.slit_angle(points))
            lower = np.maximum(lower, self._face_plate(points, beside_slit, limits.min_wall, size))
        if limits.min_gap:
            upper = points[:, 1] - _MARGIN * limits.min_gap / 2
        return lower, upper

    def narrowed(self, points: Reals, offset: float) -> Reals:
        slit = self.slit_angle(points)
        innermost = min(self.driver.nose_radius, float(self.driver.on_face(self._arcs[0])[0]))
        moved = slit - offset / np.maximum(axis_distance(points), innermost)
        return self._move_slit_side(
            points, slit, np.clip(moved, slit / 10, (slit + self.wedge_angle) / 2)
        )

    def entrance_box(self) -> tuple[Reals, Reals, Reals]:
        """The slit's start over the diaphragm's arc, then ln(width) at its start and middle."""
        profile = self.slits.profile
        start, middle, rim = np.interp([0, 0.5, 1], np.linspace(0, 1, len(profile)), profile)
        first = [
            self.slits.start_arc / self.driver.profile.length,
            *np.log([start / rim, middle / rim]),
        ]
        return np.array(first), np.array([0.05, -1.0, -1.0]), np.array([0.5, 1.0, 1.0])

    def with_entrance(self, numbers: Reals) -> Layout:
        profile = (float(np.exp(numbers[1])), float(np.exp(numbers[2])), 1.0)
        start_arc = float(numbers[0]) * self.driver.profile.length
        return Radial(self.driver, replace(self.slits, start_arc=start_arc, profile=profile))

    def _slit_problems(self) -> list[Problem]:
        driver, slits = self.driver, self.slits
        found = [
            Problem(field, "left out: only annular slits have it")
            for field in ("radii", "widths")
            if getattr(slits, field) is not None
        ]
        if slits.count < 2:
            found.append(Problem("count", "at least 2 for radial slits"))
        if driver.nose_radius <= 0:
            found.append(Problem("nose_radius", "more than 0 mm for radial slits"))
        on_axis = driver.profile.on_axis and slits.start_arc == 0
        if on_axis or not 0 <= slits.start_arc < _LATEST_START * driver.profile.length:
            most = millimetres(_LATEST_START * driver.profile.length)
            return [
                *found,
                Problem("start_arc", f"between 0 and {most}, inside the diaphragm's arc"),
            ]
        if self.mean_slit_angle > _WIDEST_SHARE * self.wedge_angle:
            least = driver.compression_ratio * self.mean_slit_angle / self.wedge_angle
            reason = f"at least {least / _WIDEST_SHARE:.3g}, or the slits leave no room for fins"
            return [*found, Problem("compression_ratio", reason)]
        excess = self._mean(self._least_angles) / self.mean_slit_angle
        if excess > 1:
            reason = (
                f"at most {int(slits.count / excess)}: more slits of "
                f"{millimetres(slits.min_width)} do not fit the compression ratio"
            )
            found.append(Problem("count", reason))
        elif self._angles.max() > _WIDEST_SHARE * self.wedge_angle:
            found.append(Problem("profile", "more even, or start further out: neighbours meet"))
        return found
