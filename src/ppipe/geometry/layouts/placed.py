"""Annular slits that ppipe places and sizes, whichever way their channels then run."""

from abc import abstractmethod
from dataclasses import replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.layouts.base import Layout, Problem, millimetres
from ppipe.geometry.layouts.entrances import entrance_edges
from ppipe.geometry.layouts.revolved import Revolved
from ppipe.geometry.planar import outward_distance
from ppipe.units import MM_PER_M

MOST_SLITS = 8
GRAZING = 0.2  # the sine of the least angle between a channel and the face


class Placed(Revolved):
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

    @property
    @abstractmethod
    def _first_stretches(self) -> Reals:
        """As `channels`, but only as far as the walls run straight."""

    @property
    def narrowest_entrance(self) -> float:
        """Measured square to the walls, which leave the plug face askew."""
        across = [outward_distance(walls[:, 0], walls) for walls in self._first_stretches]
        return float(abs(np.array(across)[:, [0, 1], [1, 0]]).min())

    @property
    def squareness(self) -> Reals:
        """Each channel's width over its entrance's."""
        across = [outward_distance(walls[:, 0], walls)[1, 0] for walls in self._first_stretches]
        return across / np.linalg.norm(np.diff(self.channels[:, :, 0], axis=1)[:, 0], axis=1)

    def entrance_box(self) -> tuple[Reals, Reals, Reals]:
        """Each slit's distance from the axis, over the rim's."""
        inner, rim = self.driver.face.points()[[0, -1], 0]
        start = self.driver.on_face(self.edges.mean(axis=1))[:, 0] / rim
        reach = 0.2 * (1 - inner / rim) / (self.slits.count + 1)
        return start, start - reach, start + reach

    def with_entrance(self, numbers: Reals) -> Layout:
        radii = numbers * self.driver.on_face(self.driver.profile.length)[0]
        return replace(self, slits=replace(self.slits, radii=tuple(radii.tolist()), widths=None))

    @property
    def _sets_width(self) -> str:
        return "widths" if self.slits.widths else "compression_ratio"

    def _entrance_problems(self) -> list[Problem]:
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
            span = f"{MM_PER_M * inner:.3g} and {millimetres(rim)}"
            found.append(Problem("radii", f"rising values between {span}"))
        if found:
            return found
        arcs = np.concatenate([[0], self.edges.ravel(), [driver.profile.length]])
        if (touching := np.diff(arcs) < 1e-3 * driver.profile.length).any():
            field = "radii" if slits.radii and not slits.widths else self._sets_width
            reason = "such that no slit touches another, the axis or the rim, as one does at {}"
            return [Problem.at(field, reason, driver.on_face(arcs[1:][touching]))]
        return []

    def _slit_problems(self) -> list[Problem]:
        slits = self.slits
        if found := self._entrance_problems():
            return found
        if self.narrowest_entrance < slits.min_width and not self._collisions():
            reason = (
                f"such that each slit is {millimetres(slits.min_width)} wide or more; the "
                f"narrowest is {millimetres(self.narrowest_entrance)} (fewer slits are wider)"
            )
            return [Problem(self._sets_width, reason)]
        return []
