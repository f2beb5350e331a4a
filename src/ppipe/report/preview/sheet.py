"""Lays the preview's views out on one sheet."""

import textwrap
from collections.abc import Callable
from functools import partial
from pathlib import Path

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ppipe.artifacts.atomic import atomic_path
from ppipe.report.charts.styles import RED
from ppipe.report.figures.style import STYLE
from ppipe.report.preview.content import Preview
from ppipe.report.preview.drafting import FAINT, INK
from ppipe.report.preview.section import draw_section
from ppipe.report.preview.views import draw_entrance, draw_horn, draw_modes, draw_sketch

DOTS_PER_INCH = 150
# In inches.
WIDTH, MARGIN, TITLE, LINE = 12.0, 0.4, 0.75, 0.21
MAIN_WIDTH, LEAST_HEIGHT, SIDE_HEIGHT, HEADING = 7.4, 5.0, 3.0, 0.5
SIDE_CAPTION = 0.65
MODE_LABELS, MODE_ROW, MODE_AXIS = 1.7, 0.45, 0.65
_LETTERS = 150  # in a line of text
_MOST_FAULTS = 8

View = Callable[[Axes], None]


def save_preview(preview: Preview, path: Path) -> None:
    look = {"font.size": 9.5, "axes.titlesize": 10.5, "hatch.linewidth": 0.5}
    with matplotlib.style.context(["default", STYLE, look]), atomic_path(path) as partial_path:
        draw_preview(preview).savefig(partial_path, dpi=DOTS_PER_INCH)


def draw_preview(preview: Preview) -> Figure:
    lines, (main, *sides) = _lines(preview), _views(preview)
    top = TITLE + LINE * len(lines)
    body = max(LEAST_HEIGHT, SIDE_HEIGHT * len(sides)) + HEADING
    modes = HEADING + MODE_ROW * len(preview.modes_hz) + MODE_AXIS if preview.modes_hz else MARGIN
    height = top + body + modes
    figure = Figure(figsize=(WIDTH, height))

    def write(down: float, text: str, colour: str, size: float, weight: str = "normal") -> None:
        place = MARGIN / WIDTH, 1 - down / height
        figure.text(*place, text, color=colour, size=size, weight=weight, parse_math=False)

    def panel(left: float, down: float, right: float, tall: float) -> Axes:
        """`down` and `tall` include the room for its heading."""
        box = left / WIDTH, 1 - (down + tall) / height, (right - left) / WIDTH
        return figure.add_axes((*box, (tall - HEADING) / height))

    write(TITLE - LINE, preview.title, INK, 18, "bold")
    for number, (text, colour) in enumerate(lines):
        write(TITLE + LINE * (number + 0.4), text, colour, 9.5)
    if sides:
        main(panel(MARGIN, top, MARGIN + MAIN_WIDTH, body))
    else:
        main(panel(2 * MARGIN, top, WIDTH - MARGIN, body - MARGIN))
    for number, view in enumerate(sides):
        tall = body / len(sides)
        view(
            panel(
                MAIN_WIDTH + 2.8 * MARGIN, top + number * tall, WIDTH - MARGIN, tall - SIDE_CAPTION
            )
        )
    if preview.modes_hz and preview.band_hz:
        strip = panel(MARGIN + MODE_LABELS, top + body, WIDTH - MARGIN, modes - MODE_AXIS)
        draw_modes(strip, preview.modes_hz, preview.band_hz)
    return figure


def _lines(preview: Preview) -> list[tuple[str, str]]:
    faults = [f"{n}. {fault.message}" for n, fault in enumerate(preview.faults[:_MOST_FAULTS], 1)]
    return [
        (line, colour)
        for texts, colour in ((preview.lines, FAINT), (faults, RED))
        for text in texts
        for line in textwrap.wrap(text, _LETTERS, subsequent_indent="    ")
    ]


def _views(preview: Preview) -> list[View]:
    views: list[View] = []
    if section := preview.section:
        views.append(partial(draw_section, section=section, faults=preview.faults))
        if preview.entrance:
            views.append(partial(draw_entrance, entrance=preview.entrance, section=section))
        if preview.horn is not None:
            views.append(partial(draw_horn, wall=preview.horn, section=section))
    faults = () if section else preview.faults
    return views + [
        partial(draw_sketch, sketch=sketch, faults=faults) for sketch in preview.sketches
    ]
