"""Annular slits, with straight channels from each entrance to the exit."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts.base import Cells, Layout, Problem
from ppipe.geometry.layouts.bent import Bent
from ppipe.geometry.layouts.placed import GRAZING, Placed
from ppipe.geometry.planar import outward_distance
from ppipe.geometry.revolve import revolve_section

_ASKEW = 0.5  # the sine of the least angle to the face at which a channel is left straight


class Annular(Placed):
    @property
    def _first_stretches(self) -> Reals:
        return self.channels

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

    def suited(self) -> Layout:
        """Bent, if that clears the face or leaves it more squarely. A spherical cap never is."""
        if self.driver.face.centre or self._length_problems() or self._entrance_problems():
            return self
        bent = Bent(self.driver, replace(self.slits, bent=True))
        askew = self.squareness.min() < min(_ASKEW, bent.squareness.min())
        return bent if askew or len(self._blocked()) else self

    def _collisions(self) -> list[Problem]:
        if self.driver.face.centre or not len(places := self._blocked()):
            return super()._collisions()
        return [Problem.at("radii", "such that no channel runs into the face, as at {}", places)]

    def _blocked(self) -> Reals:
        """Places on the face that a channel grazes, or passes through where it has no entrance."""
        driver, middles = self.driver, self.edges.mean(axis=1)
        arcs = np.linspace(0, driver.profile.length, 2001)
        beside = abs(arcs[:, None] - middles) > np.diff(self.edges).T / 1.99
        face = driver.on_face(arcs[beside.all(axis=1)])
        pierced = face[self.baseline(np.insert(face, 1, 0, axis=1)) < 0]
        return np.vstack([driver.on_face(middles)[self.squareness < GRAZING], pierced[::10]])
