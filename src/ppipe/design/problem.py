"""The whole chain from a shape's variables to the objective, and its exact derivative."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.ports import Readings
from ppipe.acoustics.solution import Derivative, Solution
from ppipe.arrays import Reals
from ppipe.design.jacobian import Jacobian, dense_jacobian
from ppipe.design.objectives.base import Objective, Residuals, Term, norm_of
from ppipe.design.objectives.norm import Norm
from ppipe.design.scenarios import NOMINAL, Scenario, by_shape
from ppipe.design.shapes.base import Design, Part, Penalty, Shape
from ppipe.design.threads import side_by_side
from ppipe.errors import ShapeError
from ppipe.linalg.systems import Systems


@dataclass(frozen=True, eq=False)
class DesignProblem:
    shape: Shape
    objective: Objective
    frequencies: Reals
    scenarios: Sequence[Scenario] = (NOMINAL,)  # the nominal part first
    terms: Sequence[Term] = ()  # besides the objective's own
    order: float = 2.0  # of the norm of the errors in dB
    threads: int = 1
    penalty_weight: float = 1.0
    mesh_gains: Reals | float = 1.0  # by frequency: a finer mesh's pressure over this one's

    @property
    def count(self) -> int:
        return self.shape.count

    @cached_property
    def penalty(self) -> Penalty:
        return self.shape.penalty.scaled(self.penalty_weight)

    @cached_property
    def _systems(self) -> dict[float, Systems]:
        """The rig's systems, by the foil's stiffness. No design changes their ports."""
        return {}

    def _solve(self, cavity: Cavity, stiffness: float) -> Solution:
        if stiffness not in self._systems:
            rig = self.objective.rig(cavity.air, stiffness)
            self._systems[stiffness] = rig.systems(cavity.air, cavity.ports, self.frequencies)
        return Solution.of(cavity, self.frequencies, self._systems[stiffness])

    def evaluate(self, variables: Reals) -> "Evaluation":
        """Solve a design. Raises `ShapeError` if, in some scenario, no sound passes through it."""
        design = self.shape.design(variables)

        def solve(alike: list[Scenario]) -> dict[Scenario, tuple[Part, Solution]]:
            try:
                part = design.part(alike[0])
            except ShapeError as error:
                raise ShapeError(f"With {alike[0].name.replace('_', ' ')}: {error}") from None
            return {s: (part, self._solve(part.cavity, s.stiffness)) for s in alike}

        groups = side_by_side(solve, by_shape(self.scenarios), self.threads)
        solved = {scenario: found for group in groups for scenario, found in group.items()}
        parts, solutions = zip(*(solved[scenario] for scenario in self.scenarios), strict=True)
        evaluation = Evaluation(self, variables, design, parts, solutions)
        if not np.isfinite(evaluation.residuals).all():
            raise ShapeError("The objective is not finite for this design. Check its formula.")
        return evaluation


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The value at one design. Derivatives are computed only when asked for."""

    problem: DesignProblem
    variables: Reals
    design: Design
    parts: Sequence[Part]  # by scenario
    solutions: Sequence[Solution]

    @cached_property
    def _views(self) -> list[tuple[int, Reals]]:
        """Each scenario's number and gains, and then the nominal part's on the working mesh.

        A design is judged on both meshes, so it cannot lean on a difference between them.
        """
        gains = np.reshape(self.problem.mesh_gains, (-1, 1))
        corrected = [(number, gains) for number in range(len(self.solutions))]
        return corrected + [(0, np.ones((1, 1)))] * bool((gains != 1).any())

    @cached_property
    def readings(self) -> list[Readings]:
        own = [(self.solutions[number].readings, gains) for number, gains in self._views]
        return [replace(readings, values=readings.values * gains) for readings, gains in own]

    @cached_property
    def _terms(self) -> list[Residuals]:
        terms: list[Term] = [self.problem.objective, *self.problem.terms]
        return [term(self.readings) for term in terms]

    @cached_property
    def residuals(self) -> Reals:
        return np.concatenate([term.values for term in self._terms])

    @cached_property
    def norm(self) -> Norm:
        return norm_of(self._terms, self.problem.order)

    @cached_property
    def value(self) -> float:
        return self.norm.value(self.residuals) + self.problem.penalty.value(self.variables)

    @property
    def deviation_db(self) -> float:
        """The largest error, for a person to follow."""
        return max(float(abs(self.problem.objective.error_db(r)).max()) for r in self.readings)

    @cached_property
    def gradient(self) -> Reals:
        misfit = self.jacobian.of_sum(self.norm.gradient(self.residuals))
        return misfit + self.problem.penalty.gradient(self.variables)

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian.of(self._terms, self._derivatives(), self.design.pull_back)

    @cached_property
    def dense_jacobian(self) -> Reals:
        """The Jacobian as an array (residuals, variables)."""
        return dense_jacobian(self._terms, self._derivatives(), self.design.pull_back)

    def _derivatives(self) -> list[Derivative]:
        """The derivatives of all probes. Those of one cavity take turns, as they grow its basis."""
        scenarios = self.problem.scenarios
        probes = [(*self._views[n], weights) for term in self._terms for n, weights in term.probes]

        def differentiate(alike: list[Scenario]) -> dict[int, Derivative]:
            return {
                number: self.parts[n].derivative(self.solutions[n], weights * gains)
                for number, (n, gains, weights) in enumerate(probes)
                if scenarios[n] in alike
            }

        groups = side_by_side(differentiate, by_shape(scenarios), self.problem.threads)
        merged = {number: found for group in groups for number, found in group.items()}
        return [merged[number] for number in range(len(probes))]
