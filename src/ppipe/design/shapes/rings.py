"""Rings whose walls are splines, on a mesh that follows them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ppipe.acoustics.fitted.helmholtz import FittedHelmholtz
from ppipe.acoustics.fitted.sensitivity import Sensitivity
from ppipe.acoustics.solution import Derivative, Solution
from ppipe.arrays import Complexes, Reals
from ppipe.complex_step import perturbed
from ppipe.design.scenarios import Scenario
from ppipe.design.shapes.base import Part
from ppipe.design.shapes.limited_rings import LimitedRings
from ppipe.geometry.rings.blocks import Nodes
from ppipe.geometry.rings.section import Section


@dataclass(frozen=True, eq=False)
class Rings(LimitedRings):
    solver_for: Callable[[Section], FittedHelmholtz]
    typical: Section  # that the mesh is made for

    @cached_property
    def helmholtz(self) -> FittedHelmholtz:
        return self.solver_for(self.typical)

    def design(self, variables: Reals) -> "RingDesign":
        return RingDesign(self, variables)

    def fitted_to(self, variables: Reals) -> "Rings":
        return replace(self, typical=self.section(variables))


@dataclass(frozen=True, eq=False)
class RingDesign:
    rings: Rings
    variables: Reals

    def part(self, scenario: Scenario) -> Part:
        helmholtz = self.rings.helmholtz

        def nodes(batch: Reals) -> Nodes:
            return helmholtz.blocks.nodes(self.rings.variables.section(batch), *scenario.shape)

        sensitivity = cache(lambda: Sensitivity(helmholtz, nodes(perturbed(self.variables))))

        def derivative(solution: Solution, weights: Complexes) -> Derivative:
            return Derivative(sensitivity()(solution, weights), np.eye(len(weights), dtype=complex))

        return Part(helmholtz.cavity(nodes(self.variables[None])), derivative)

    def refined(self) -> None:
        """No finer mesh, since the rings' own is within a few hundredths of a decibel."""

    def kinks(self, scenarios: Sequence[Scenario]) -> Reals:
        return np.empty(0)

    def pull_back(self, columns: Reals) -> Reals:
        return columns
