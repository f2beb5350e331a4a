"""What an optimizer needs to know of an objective."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NamedTuple

from scipy import sparse

from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import Readings
from ppipe.acoustics.rig import Rig, bare_rig
from ppipe.arrays import Complexes, Reals
from ppipe.design.objectives.norm import Weighing


class Probe(NamedTuple):
    """One weighted sum of a scenario's readings at each frequency. Each costs an adjoint."""

    scenario: int
    weights: Complexes  # (frequencies, loads)


class Residuals(NamedTuple):
    """δvalues = Re(slopes @ δsums), for the probes' sums, one probe after the other."""

    values: Reals
    probes: Sequence[Probe]
    slopes: Any  # (values, probes·frequencies): an array, a sparse one or a linear operator
    weighing: Weighing = Weighing.SQUARED

    @classmethod
    def one_each(cls, values: Reals, probes: Sequence[Probe], weighing: Weighing) -> "Residuals":
        """Each value changes by the real part of its own sum's change."""
        return cls(values, probes, sparse.eye_array(len(values)), weighing)


# From the readings of every scenario, the nominal part's first.
Term = Callable[[Sequence[Readings]], Residuals]


class Objective(ABC):
    # Whether the residuals are the errors in dB, which the whole band is then searched for.
    in_decibels: ClassVar[bool] = False

    def rig(self, air: Air, stiffness: float) -> Rig:
        """What is connected to the plug, with the foil stiffer by this share."""
        return bare_rig(air)

    def penalties(self, baseline: Callable[[], Readings], robust: bool) -> list[Term]:
        """Further terms that belong to it."""
        return []

    @abstractmethod
    def error_db(self, readings: Readings) -> Reals:
        """The distance from the target, whether or not the objective tracks it."""

    @abstractmethod
    def __call__(self, scenarios: Sequence[Readings]) -> Residuals: ...
