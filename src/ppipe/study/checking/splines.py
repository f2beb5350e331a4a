"""Whether a study's limits leave room for its designs of splines."""

from collections.abc import Iterator

from ppipe.config.settings import Settings
from ppipe.errors import NoRoomError
from ppipe.geometry.layouts.base import Layout
from ppipe.study.designs import design_named
from ppipe.study.designs.base import Design
from ppipe.study.shaping import IN_PLACE_OF_SPLINES, is_smooth, needs_splines, uses_splines


def spline_problems(settings: Settings, layout: Layout) -> Iterator[str]:
    """The error of a study that asks for splines and has no room for them."""
    designs = [d for d in map(design_named, settings.designs) if needs_splines(settings, d)]
    if designs and (message := _no_room(settings, layout, designs)):
        yield message


def spline_warnings(settings: Settings, layout: Layout) -> Iterator[str]:
    """The warning of a study whose limits bring splines, but leave no room for them."""
    used = (d for d in map(design_named, settings.designs) if uses_splines(settings, d))
    designs = [design for design in used if not needs_splines(settings, design)]
    if designs and (message := _no_room(settings, layout, designs)):
        yield f"{IN_PLACE_OF_SPLINES} {message}"


def _no_room(settings: Settings, layout: Layout, designs: list[Design]) -> str:
    # Imported here, so that other studies are checked sooner.
    from ppipe.study.plug_shapes.fin_limits import limited_fins
    from ppipe.study.plug_shapes.ring_limits import limited_rings

    strictest = max(designs, key=lambda design: is_smooth(settings, design))
    try:
        (limited_rings if layout.revolved else limited_fins)(settings, layout, strictest)
    except NoRoomError as error:
        return str(error)
    return ""
