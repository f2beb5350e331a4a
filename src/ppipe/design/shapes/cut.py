"""A design that is a level set on the study's mesh, for the cut elements."""

from collections.abc import Callable, Sequence

import numpy as np

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.solution import Derivative, Solution
from ppipe.arrays import Complexes, Reals
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.scenarios import Scenario
from ppipe.design.shapes.base import Part
from ppipe.geometry.level_set import makeable_level_set


class CutDesign:
    def __init__(
        self, scenarios: CutScenarios, phi: Reals, pull_back: Callable[[Reals], Reals]
    ) -> None:
        """`pull_back` takes derivatives (nodes, n) by `phi` to those by the variables."""
        self._scenarios, self._pull_back = scenarios, pull_back
        self.phi = makeable_level_set(scenarios.wedge, phi)  # no sealed air, and no loose solid
        self._signs = np.where((self.phi < 0) == (phi < 0), 1.0, -1.0)[:, None]

    def part(self, scenario: Scenario) -> Part:
        built = self._scenarios.build(scenario, self.phi)

        def derivative(solution: Solution, weights: Complexes) -> Derivative:
            columns, spread = solution.derivative(weights)
            return Derivative(columns if built.moving is None else built.moving.T @ columns, spread)

        return Part(built.cavity, derivative)

    def kinks(self, scenarios: Sequence[Scenario]) -> Reals:
        """φ in each scenario: the objective has a kink where a wall crosses a node."""
        return np.hstack([self._scenarios.build(each, self.phi).phi for each in scenarios])

    def refined(self) -> Cavity | None:
        return self._scenarios.refine(self.phi) if self._scenarios.refined_cells else None

    def pull_back(self, columns: Reals) -> Reals:
        return self._pull_back(self._signs * columns)
