"""Which goal and which kind of shape a study gives each of its designs."""

from ppipe.config.settings import Settings
from ppipe.study.designs.base import Design

IN_PLACE_OF_SPLINES = "A level set is optimized in place of splines, and may break the limits."


def is_smooth(settings: Settings, design: Design) -> bool:
    """Only the whole driver has a ripple and a treble to design for."""
    return design.attached and settings.objective.goal == "smooth"


def needs_splines(settings: Settings, design: Design) -> bool:
    """Whether the study asks for them, by their name or by its goal."""
    shape = settings.optimizer.shape
    asked = shape == "splines" or (shape == "auto" and is_smooth(settings, design))
    return asked and design.objective is not None


def uses_splines(settings: Settings, design: Design) -> bool:
    """Limits bring them too, unless they leave no room for them."""
    made = settings.manufacturing
    has_limits = bool(made.min_wall_mm or made.min_gap_mm) and design.objective is not None
    return needs_splines(settings, design) or (has_limits and settings.optimizer.shape == "auto")


def moves_entrances(settings: Settings, design: Design) -> bool:
    """Such a design has a mesh of its own. Rings that only the limits bring keep the study's."""
    return needs_splines(settings, design) and settings.geometry.layout == "annular"


def has_undercuts(settings: Settings, design: Design) -> bool:
    return not is_smooth(settings, design) or settings.manufacturing.undercuts
