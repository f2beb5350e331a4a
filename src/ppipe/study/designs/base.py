"""What a design declares. Nothing else needs to know which design it has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from ppipe.config.settings import Settings
from ppipe.design.objectives.base import Objective
from ppipe.geometry.driver import Driver

PENALTIES = ("objective.wavefront_weight", "objective.tikhonov")


class Rating(Enum):
    """The figure by which a design is judged."""

    START = auto()  # none: it is where the others begin
    LOUDNESS = auto()  # its mean level over the baseline's
    RESPONSE = auto()  # the bare plug's deviation from the ideal response
    AS_BUILT = auto()  # the whole driver's deviation from its target, within tolerances


@dataclass(frozen=True)
class Design:
    title: str
    rating: Rating
    objective: Callable[[Settings, Driver, Mapping[str, Path]], Objective] | None = None
    reads: tuple[str, ...] = ()  # the settings of its objective: sections, or dotted keys
    user_files: tuple[str, ...] = ()  # by role
    lossy: bool = True  # while it is optimized
