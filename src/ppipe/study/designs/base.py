"""What a design declares. Nothing else needs to know which design it has."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

from ppipe.config.settings import Settings

if TYPE_CHECKING:  # reports read a design's title too, and must not wait for the solver
    from ppipe.design.objectives.base import Objective
    from ppipe.geometry.driver import Driver
    from ppipe.study.inputs import StudyInputs

PENALTIES = ("objective.wavefront_weight", "objective.tikhonov")


class Rating(Enum):
    """The figure by which a design is judged."""

    START = auto()  # none: it is where the others begin
    LOUDNESS = auto()  # its mean level over the baseline's
    RESPONSE = auto()  # the bare plug's deviation from the ideal response
    AS_BUILT = auto()  # the whole driver's deviation from its target, within tolerances
    RIPPLE = auto()  # what the goal `smooth` makes of AS_BUILT: the ripple, within tolerances


@dataclass(frozen=True)
class Design:
    title: str
    rating: Rating
    objective: "Callable[[Settings, Driver, StudyInputs], Objective] | None" = None
    reads: tuple[str, ...] = ()  # the settings of its objective: sections, or dotted keys
    lossy: bool = True  # while it is optimized
    robust: bool = False  # whether `objective.robust` makes it hold within the tolerances
    attached: bool = False  # whether motor, diaphragm and load are connected while it is optimized
