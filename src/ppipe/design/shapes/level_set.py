"""The paper's shape: a level set whose every node moves."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ppipe.arrays import Reals
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.poisson_map import PoissonMap
from ppipe.design.shapes.base import Penalty
from ppipe.design.shapes.cut import CutDesign
from ppipe.geometry.level_set import bounded


@dataclass(frozen=True, eq=False)
class LevelSet:
    """A start plus Poisson's change. Limits bring `bounds`, as for the baseline, and a `ruler`."""

    scenarios: CutScenarios
    poisson: PoissonMap
    start: Reals  # φ
    tikhonov: float = 0.0  # ε of the paper's equation 5.7, on ½∫(φ̂ − φ̂0)²
    bounds: tuple[Reals, Reals] | None = None
    ruler: Callable[[Reals], Reals] | None = None  # the margins of the part that a φ makes

    @property
    def count(self) -> int:
        return self.poisson.count

    @property
    def penalty(self) -> Penalty:
        each = Penalty(np.zeros(self.count), sparse.eye_array(self.count, format="csr"))
        return each.scaled(self.tikhonov * self.poisson.source_norm)

    def design(self, variables: Reals) -> CutDesign:
        free = self.start + self.poisson.change(variables)
        if self.bounds is None:
            return CutDesign(self.scenarios, free, self.poisson.pull_back)
        phi, slope = bounded(self.scenarios.wedge, free, self.bounds)
        return CutDesign(self.scenarios, phi, lambda b: self.poisson.pull_back(slope[:, None] * b))

    def margins(self, variables: Reals) -> Reals:
        return self.ruler(self.design(variables).phi) if self.ruler else np.empty(0)

    def margin_slopes(self, variables: Reals) -> Reals:
        """Zeros, since a ruler has no derivative."""
        return np.zeros((len(self.margins(variables)), self.count))

    def fitted_to(self, variables: Reals) -> "LevelSet":
        return replace(
            self, scenarios=replace(self.scenarios, fitted_to=self.design(variables).phi)
        )
