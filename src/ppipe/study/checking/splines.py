"""Whether a study's limits leave room for its designs of splines."""

from collections.abc import Iterator

from ppipe.config.settings import Settings
from ppipe.errors import NoRoomError
from ppipe.geometry.layouts.base import Layout
from ppipe.study.designs import design_named
from ppipe.study.designs.base import Design
from ppipe.study.shaping import is_smooth, needs_splines, uses_splines


def spline_problems(settings: Settings, layout: Layout) -> Iterator[str]:
    """Of a study that is otherwise in order."""
    designs = [d for d in map(design_named, settings.designs) if needs_splines(settings, d)]
    if designs and (message := _no_room(settings, layout, designs)):
        yield message


def spline_warnings(settings: Settings, layout: Layout) -> Iterator[str]:
    used = (d for d in map(design_named, settings.designs) if uses_splines(settings, d))
    designs = [design for design in used if not needs_splines(settings, design)]
    if designs and (message := _no_room(settings, layout, designs)):
        yield f"A level set is optimized in place of splines, and may break the limits. {message}"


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
