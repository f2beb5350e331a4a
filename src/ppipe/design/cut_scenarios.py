"""The cut elements' air of a design as each scenario has it, and on a finer mesh."""

from dataclasses import dataclass
from typing import NamedTuple

from scipy import sparse

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.arrays import Reals
from ppipe.design.scenarios import NOMINAL, Scenario
from ppipe.geometry.deviations import MovedWalls, with_deeper_chamber
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.refine import refined, refined_cell_count
from ppipe.geometry.wedge import Wedge


class BuiltPart(NamedTuple):
    cavity: Cavity
    phi: Reals
    moving: sparse.csr_array | None  # the derivative of its φ by the nominal part's


@dataclass(eq=False)
class CutScenarios:
    wedge: Wedge
    helmholtz: Helmholtz  # the nominal part's
    most_refined_cells: float = 0
    fitted_to: Reals | None = None  # the design whose entrances the moved meshes follow

    def __post_init__(self) -> None:
        self._walls: dict[float, MovedWalls] = {}
        self._problems = {NOMINAL.shape: self.helmholtz}

    def build(self, scenario: Scenario, phi: Reals, keep: bool = True) -> BuiltPart:
        """A scenario's part, from the nominal one's usable φ. Raises `ShapeError` if it closes."""
        mesh, moving = self.wedge, None
        if scenario.walls:
            if scenario.walls not in self._walls:
                self._walls[scenario.walls] = MovedWalls(self.wedge, scenario.walls, self.fitted_to)
            walls = self._walls[scenario.walls]
            mesh, (phi, moving) = walls.wedge, walls.level_set(phi)
            phi = usable_level_set(mesh, phi)
        if (helmholtz := self._problems.get(scenario.shape)) is None:
            if scenario.chamber:
                mesh = with_deeper_chamber(mesh, scenario.chamber)
            helmholtz = self.helmholtz.moved(mesh, scenario.chamber)
            if keep:
                self._problems[scenario.shape] = helmholtz
        return BuiltPart(helmholtz.cavity(phi), phi, moving)

    @property
    def refined_cells(self) -> int:
        """The refined mesh's count of cells, or zero if there would be too many."""
        cells = refined_cell_count(self.wedge.layout, len(self.wedge.tetrahedra))
        return cells if cells <= self.most_refined_cells else 0

    def refine(self, phi: Reals) -> Cavity:
        """The nominal part with every edge halved, and exactly the same wall."""
        return self.helmholtz.refined(*refined(self.wedge, phi))
