"""Annular slits, with straight channels from each entrance to the exit."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts.base import Cells, Layout, Problem, millimetres
from ppipe.geometry.layouts.entrances import entrance_edges
from ppipe.geometry.layouts.revolved import Revolved
from ppipe.geometry.planar import outward_distance
from ppipe.geometry.revolve import revolve_section

MOST_SLITS = 8
_GRAZING = 0.2  # the sine of the least angle between a channel and the face
_LONGER = 1.05 ** np.arange(1, 30)  # plugs to try, if this one is too short


class Annular(Revolved):
    @cached_property
    def edges(self) -> Reals:
        return entrance_edges(self.driver, self.slits)

    @cached_property
    def channels(self) -> Reals:
        """(slits, side, end, 2): (r, z) of each straight wall, at the entrance and at the exit.

        The channels share the exit in proportion to their entrances' areas.
        """
        driver = self.driver
        areas = driver.face.relative_areas(self.edges)
        inside = np.concatenate([[0], np.cumsum(areas)]) / areas.sum()
        radii = np.sqrt(np.interp(inside, [0, 1], [driver.nose_radius**2, driver.exit_radius**2]))
        at_exit = np.stack([radii, np.full_like(radii, driver.plug_length)], -1)
        return np.stack([driver.on_face(self.edges), np.stack([at_exit[:-1], at_exit[1:]], 1)], 2)

    @cached_property
    def _ridges(self) -> Reals:
        """(2·slits − 1, end, 2): the middle line of each channel and of each ring between two.

        The baseline has its kinks there. A mesh that follows them holds it exactly, knife edges
        and all, however coarse it is.
        """
        driver, walls, arcs = self.driver, self.channels.reshape(-1, 2, 2), self.edges.ravel()
        ridges = []
        for first in range(len(walls) - 1):
            pair = walls[first : first + 2]
            low, high = arcs[first : first + 2]
            for _ in range(50):
                middle = driver.on_face((low + high) / 2)
                if outward_distance(middle[None], pair).sum() < 0:
                    low = (low + high) / 2
                else:
                    high = (low + high) / 2
            lean = np.diff(pair[:, :, 1])[:, 0] / np.linalg.norm(pair[:, 1] - pair[:, 0], axis=1)
            ridges.append([middle, lean @ pair[:, 1] / lean.sum()])
        return np.array(ridges)

    @property
    def _threads(self) -> Reals:
        return self._ridges[::2]

    @property
    def narrowest_entrance(self) -> float:
        """Measured square to the walls, which leave the plug face askew."""
        across = [outward_distance(walls[:, 0], walls) for walls in self.channels]
        return float(abs(np.array(across)[:, [0, 1], [1, 0]]).min())

    @property
    def _squareness(self) -> Reals:
        """Each channel's width over its entrance's."""
        across = [outward_distance(walls[:, 0], walls)[1, 0] for walls in self.channels]
        return across / np.linalg.norm(np.diff(self.channels[:, :, 0], axis=1)[:, 0], axis=1)

    def solids(self) -> list[Reals]:
        face, housing, outer = self.driver.face, self.housing, len(self._outer_side) - 1
        arcs = np.concatenate([[0], self.edges.ravel(), [self.driver.profile.length]])
        tips = self.channels[:, 0, 1]
        backs = [[tips[0], *housing[outer:]], *tips[1:, None], housing[:outer]]
        fronts = (face.between(*ends) for ends in arcs.reshape(-1, 2))
        return [np.vstack(sides) for sides in zip(fronts, backs, strict=True)]

    def cells(self, size: float) -> Cells:
        section = self._mesh_section(size, self._ridges, self.channels.reshape(-1, 2, 2))
        return Cells(*revolve_section(*section, self.wedge_angle))

    def baseline(self, points: Reals) -> Reals:
        section = in_section(points)
        inner, outer = (outward_distance(section, self.channels[:, side]) for side in (0, 1))
        return np.maximum(-inner, outer).min(axis=1)

    def _solid_cores(self, short: float) -> Reals:
        driver = self.driver
        front = driver.chamber_depth if driver.face.centre else driver.on_face(0.0)[1]
        cores = np.concatenate([[[[0.0, front], [0.0, driver.plug_length]]], self._ridges[1::2]])
        cut = np.minimum(short / np.diff(cores[:, :, 1]), 0.9)
        cores[:, 1] -= cut * (cores[:, 1] - cores[:, 0])
        return cores

    def _beside_rings(self, section: Reals) -> Reals:
        return (outward_distance(section, self._ridges[[0, -1]]) * [-1, 1]).max(axis=1)

    def entrance_box(self) -> tuple[Reals, Reals, Reals]:
        """Each slit's distance from the axis, over the rim's."""
        inner, rim = self.driver.face.points()[[0, -1], 0]
        start = self.driver.on_face(self.edges.mean(axis=1))[:, 0] / rim
        reach = 0.2 * (1 - inner / rim) / (self.slits.count + 1)
        return start, start - reach, start + reach

    def with_entrance(self, numbers: Reals) -> Layout:
        radii = numbers * self.driver.on_face(self.driver.profile.length)[0]
        return Annular(self.driver, replace(self.slits, radii=tuple(radii.tolist()), widths=None))

    def _slit_problems(self) -> list[Problem]:
        driver, slits = self.driver, self.slits
        if not 1 <= slits.count <= MOST_SLITS:
            return [Problem("count", f"from 1 to {MOST_SLITS} for annular slits")]
        found = [
            Problem(field, f"a list of {slits.count} values, one for each slit")
            for field in ("radii", "widths")
            if (values := getattr(slits, field)) is not None and len(values) != slits.count
        ]
        if len(slits.profile) > 1:
            found.append(Problem("profile", "left out: only radial slits have it"))
        inner, rim = driver.face.points()[[0, -1], 0]
        if slits.radii is not None and (np.diff([inner, *slits.radii, rim]) <= 0).any():
            span = f"{1e3 * inner:.3g} and {millimetres(rim)}"
            found.append(Problem("radii", f"rising values between {span}"))
        if found:
            return found
        sets_width = "widths" if slits.widths else "compression_ratio"
        arcs = np.concatenate([[0], self.edges.ravel(), [driver.profile.length]])
        if (touching := np.diff(arcs) < 1e-3 * driver.profile.length).any():
            field = "radii" if slits.radii and not slits.widths else sets_width
            reason = "such that no slit touches another, the axis or the rim, as one does at {}"
            return [Problem.at(field, reason, driver.on_face(arcs[1:][touching]))]
        if self.narrowest_entrance < slits.min_width and not self._collisions():
            reason = (
                f"such that each slit is {millimetres(slits.min_width)} wide or more; the "
                f"narrowest is {millimetres(self.narrowest_entrance)} (fewer slits are wider)"
            )
            return [Problem(sets_width, reason)]
        return []

    def _collisions(self) -> list[Problem]:
        if self.driver.face.centre or not len(places := self._blocked()):
            return super()._collisions()
        for length in self.driver.plug_length * _LONGER:
            if not len(Annular(replace(self.driver, plug_length=length), self.slits)._blocked()):
                reason = f"{millimetres(length)} or more: a channel runs into the face at {{}}"
                return [Problem.at("plug_length", reason, places)]
        return [Problem.at("radii", "away from {}, where the face turns from the exit", places)]

    def _blocked(self) -> Reals:
        """Places on the face that a channel grazes, or passes through where it has no entrance."""
        driver = self.driver
        arcs = np.linspace(0, driver.profile.length, 2001)
        beside = (abs(arcs[:, None] - self.edges.mean(axis=1)) > np.diff(self.edges).T / 1.99).all(
            1
        )
        face = driver.on_face(arcs[beside])
        grazed = driver.on_face(self.edges.mean(axis=1))[self._squareness < _GRAZING]
        return np.vstack([grazed, face[self.baseline(np.insert(face, 1, 0, axis=1)) < 0][::10]])
