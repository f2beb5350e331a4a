"""What an optimizer knows of a shape: each design is a function of its variables alone."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.solution import Derivative, Solution
from ppipe.arrays import Complexes, Reals
from ppipe.design.scenarios import Scenario


class Part(NamedTuple):
    """The air of one design in one scenario."""

    cavity: Cavity
    # From a solution and weights of its readings to their sum's derivative, before `pull_back`.
    derivative: Callable[[Solution, Complexes], Derivative]


class Design(Protocol):
    """A shape at some values of its variables."""

    def part(self, scenario: Scenario) -> Part:
        """The air in one scenario. Raises `ShapeError` if that lets no sound through."""

    def refined(self) -> Cavity | None:
        """The nominal part on a finer mesh, where this one's error needs correcting."""

    def kinks(self, scenarios: Sequence[Scenario]) -> Reals:
        """Numbers whose changes of sign are kinks of the objective."""

    def pull_back(self, columns: Reals) -> Reals:
        """The columns of a part's derivative, as derivatives by the variables."""


class Penalty(NamedTuple):
    """½·|start + slopes·variables|², which is added to the objective and needs no solve."""

    start: Reals
    slopes: Any  # an array or a sparse one

    def scaled(self, weight: float) -> "Penalty":
        return Penalty(self.start * weight**0.5, self.slopes * weight**0.5)

    def value(self, variables: Reals) -> float:
        return float(((self.start + self.slopes @ variables) ** 2).sum() / 2)

    def gradient(self, variables: Reals) -> Reals:
        return self.slopes.T @ (self.start + self.slopes @ variables)  # type: ignore[no-any-return]

    def curvature(self, directions: Reals) -> Reals:
        """The second derivatives between the columns of `directions`."""
        images = self.slopes @ directions
        return images.T @ images  # type: ignore[no-any-return]


class Limited(Protocol):
    def margins(self, variables: Reals) -> Reals:
        """A design keeps its limits if no margin is negative. Each is of order one."""

    def margin_slopes(self, variables: Reals) -> Reals:
        """The margins' derivatives (margins, variables), for steps along the limits."""


class Shape(Limited, Protocol):
    """Variables that are all zero give the start."""

    @property
    def count(self) -> int: ...

    @property
    def penalty(self) -> Penalty: ...

    def design(self, variables: Reals) -> Design:
        """The design at these variables. Raises `ShapeError` if it lets no sound through."""

    def fitted_to(self, variables: Reals) -> "Shape":
        """The same shape, on meshes that suit the designs near this one."""
