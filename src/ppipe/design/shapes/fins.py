"""Fins whose flank is one spline surface, which gives the level set for the cut elements."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.shapes.cut import CutDesign
from ppipe.design.shapes.limited_fins import LimitedFins
from ppipe.geometry.driver import axis_distance, in_section
from ppipe.geometry.fins.facets import facet_margins


@dataclass(frozen=True, eq=False)
class Fins(LimitedFins):
    scenarios: CutScenarios

    @cached_property
    def _level_sets(self) -> tuple[Reals, Reals]:
        """φ is linear in the variables: its start, and its slopes (nodes, variables)."""
        wedge = self.scenarios.wedge
        free = wedge.design_nodes & ~wedge.held_nodes
        start, slopes = wedge.baseline.copy(), np.zeros((len(free), self.count))
        points = wedge.points[free]
        weights = self.base.linear_form(in_section(points))[1][:, self.moving]
        start[free], slopes[free] = (
            self.base.level_set(points),
            -axis_distance(points)[:, None] * weights,
        )
        return start, slopes

    @cached_property
    def _facets(self) -> tuple[Reals, Reals]:
        """The start and slopes of the facets' margins, but for those that nothing can change."""
        rows = facet_margins(self.limits, self.scenarios.wedge)
        start, slopes = (rows @ each for each in self._level_sets)
        return start[slopes.any(axis=1)], slopes[slopes.any(axis=1)]

    def margins(self, variables: Reals) -> Reals:
        return np.append(super().margins(variables), self._facets[0] + self._facets[1] @ variables)

    def margin_slopes(self, variables: Reals) -> Reals:
        return np.vstack([super().margin_slopes(variables), self._facets[1]])

    def design(self, variables: Reals) -> CutDesign:
        start, slopes = self._level_sets
        return CutDesign(
            self.scenarios, start + slopes @ variables, lambda by_node: slopes.T @ by_node
        )

    def fitted_to(self, variables: Reals) -> "Fins":
        return replace(
            self, scenarios=replace(self.scenarios, fitted_to=self.design(variables).phi)
        )
