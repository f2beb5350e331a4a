"""How steps from one design act on its residuals, to first order in the wall's motion."""

from collections.abc import Callable
from typing import NamedTuple

from ppipe.arrays import Reals
from ppipe.design.jacobian import Jacobian


class Effect(NamedTuple):
    """Of a step that is given along some directions."""

    change: Callable[[Reals], Reals]  # of the residuals
    rates: Callable[[Reals], Reals]  # that change's Jacobian (residuals, directions)


class Steps:
    """Plain ones, which only add to the variables."""

    def __init__(self, jacobian: Jacobian) -> None:
        self.jacobian = jacobian
        self.free_jacobian = jacobian  # without the parts of the wall that a bound holds

    def offset(self, step: Reals, radius: float) -> Reals | None:
        """What to add to φ after this step, which was sought within this radius."""
        return None

    def effect(self, span: Reals) -> Callable[[float], Effect]:
        """`span` (variables, directions) holds the directions. Gives an effect for a radius."""
        jacobian = self.jacobian
        rates = jacobian.mixes @ (jacobian.pull_back(jacobian.by_node).T @ span)
        return lambda _: Effect(lambda step: rates @ step, lambda _: rates)
