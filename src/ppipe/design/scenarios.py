"""The ways that a driver may turn out. The nominal part is one of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple


@dataclass(frozen=True)
class Scenario:
    name: str = "nominal"
    tolerance: str = "none"  # the one that it strays in, or "combined"
    walls: float = 0.0  # thicker by this much, m
    chamber: float = 0.0  # deeper by this much, m
    stiffness: float = 0.0  # the foil's Young's modulus is higher by this share

    @property
    def shape(self) -> tuple[float, float]:
        """Scenarios with the same shape have the same air."""
        return self.walls, self.chamber


NOMINAL = Scenario()


class Tolerance(NamedTuple):
    name: str  # a field of `Scenario`
    above: str
    below: str
    size: float

    def scenarios(self) -> list[Scenario]:
        ways = ((self.above, self.size), (self.below, -self.size))
        return [Scenario(name, self.name, **{self.name: change}) for name, change in ways]


def one_at_a_time(tolerances: Sequence[Tolerance]) -> list[Scenario]:
    """The nominal part, and each tolerance alone in both directions."""
    return [
        NOMINAL,
        *(s for tolerance in tolerances if tolerance.size for s in tolerance.scenarios()),
    ]


def all_at_once(tolerances: Sequence[Tolerance]) -> list[Scenario]:
    """Every combination of directions, if there is more than one tolerance."""
    ways = [tolerance.scenarios() for tolerance in tolerances if tolerance.size]
    return [
        Scenario(
            "+".join(part.name for part in parts),
            "combined",
            **{part.tolerance: getattr(part, part.tolerance) for part in parts},
        )
        for parts in (product(*ways) if len(ways) > 1 else ())
    ]


def by_shape(scenarios: Sequence[Scenario]) -> list[list[Scenario]]:
    groups: dict[tuple[float, float], list[Scenario]] = {}
    for scenario in scenarios:
        groups.setdefault(scenario.shape, []).append(scenario)
    return list(groups.values())
