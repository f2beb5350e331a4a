"""The smaller views: the plug's face, the horn, a sketch as it was read, and the modes."""

import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Circle

from ppipe.arrays import Reals
from ppipe.report.charts.chart import FREQUENCY
from ppipe.report.charts.styles import BLUE, SERIES
from ppipe.report.figures.lines import frequency_axis
from ppipe.report.preview.content import Entrance, MarkedFault, SectionView, SketchView
from ppipe.report.preview.drafting import (
    AIR,
    FAINT,
    INK,
    SOLID,
    Point,
    blank,
    centre_line,
    dimension,
    halves,
    length,
)
from ppipe.report.preview.section import mark_faults

_MODES_PAST_BAND = 2.5  # times its top
_CAPTION_LETTERS = 48
_LABEL_SHARE = 0.045  # of the axis: the room that a mode's frequency needs


def draw_entrance(axes: Axes, entrance: Entrance, section: SectionView) -> None:
    blank(axes, "The slits, seen from the diaphragm")
    inner, outer = section.face[:, 0].min(), section.face[:, 0].max()
    axes.add_patch(Circle((0, 0), outer, facecolor=SOLID, linewidth=0))
    for radius in {inner, outer} - {0}:
        axes.add_patch(Circle((0, 0), radius, fill=False, edgecolor=INK, linewidth=0.7))
    axes.add_collection(PolyCollection(entrance.openings, facecolor=BLUE, linewidth=0))
    reach = 1.06 * outer
    centre_line(axes, (-reach, 0), (reach, 0))
    centre_line(axes, (0, -reach), (0, reach))
    _caption(axes, entrance.caption, (0, -reach), "data", 4)


def draw_horn(axes: Axes, wall: Reals, section: SectionView) -> None:
    """In the section's attitude, with the driver on top to the same scale."""
    blank(axes, "The horn")
    mouth, end = wall[-1]
    step = 0.16 * max(mouth, end)
    right, left = halves(wall)
    axes.fill(*np.vstack([right, left[::-1]]).T, color=AIR, linewidth=0)
    driver = np.vstack([section.diaphragm, [section.exit_radius, section.plug_length]])
    driver = np.vstack([driver, (driver * [-1, 1])[::-1]]) - [0, section.plug_length]
    axes.fill(*driver.T, facecolor=SOLID, edgecolor=FAINT, linewidth=0.5)
    for side in halves(np.vstack([wall, [mouth + 0.6 * step, end]])):  # with the baffle
        axes.plot(*side.T, color=INK, linewidth=1.4)
    centre_line(axes, (0, -1.1 * section.plug_length), (0, end + 0.2 * step))
    across = (-mouth, end), (mouth, end)
    dimension(axes, across, 0, end + 1.2 * step, f"Mouth ⌀ {length(2 * mouth)}")
    along = (wall[0, 0], wall[0, 1]), (mouth, end)
    dimension(axes, along, 1, mouth + 1.4 * step, length(end - wall[0, 1]))
    axes.invert_yaxis()


def draw_sketch(axes: Axes, sketch: SketchView, faults: Sequence[MarkedFault] = ()) -> None:
    axes.set_title("As it was read", fontweight="bold")
    keys = []
    for (name, curves), colour in zip(sketch.layers.items(), cycle(SERIES)):
        axes.add_collection(LineCollection(curves, colors=colour, linewidths=1.2))
        ends = np.reshape([curve[[0, -1]] for curve in curves], (-1, 2))
        keys += axes.plot(*ends.T, ".", ms=5, color=colour, label=f"Layer {name}")
    if len(keys) > 1:
        for text in axes.legend(handles=keys[: len(SERIES)], loc="upper right").get_texts():
            text.set_parse_math(False)
    mark_faults(axes, faults)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel=sketch.axes[0], ylabel=sketch.axes[1])
    axes.yaxis.set_inverted(not sketch.is_upright)
    _caption(axes, sketch.caption, (0.5, 0), "axes fraction", 32)


def draw_modes(
    axes: Axes, modes_hz: Mapping[str, Sequence[float]], band_hz: tuple[float, float]
) -> None:
    axes.set_title("Resonances against the band", fontweight="bold")
    low, high = np.divide(band_hz, 1e3)
    firsts = [modes[0] / 1e3 for modes in modes_hz.values() if len(modes)]
    left, right = min([low, *firsts]) / 1.15, max([_MODES_PAST_BAND * high, *firsts]) * 1.1
    axes.axvspan(low, high, color=AIR, linewidth=0, zorder=0)
    for row, (modes, colour) in enumerate(zip(modes_hz.values(), SERIES, strict=False)):
        shown = [mode / 1e3 for mode in modes if mode / 1e3 < right / 1.03]
        axes.vlines(shown, row - 0.05, row + 0.35, color=colour, linewidth=2.2)
        labelled = 0.0
        for mode in shown:
            if mode > labelled * (right / left) ** _LABEL_SHARE:
                axes.text(mode, row - 0.1, f"{mode:.3g}", ha="center", va="bottom", color=INK)
                labelled = mode
    frequency_axis(axes, left, right)
    axes.set_yticks(np.arange(len(modes_hz)) + 0.1, list(modes_hz))
    axes.set(xlabel=f"{FREQUENCY}; the band is shaded", ylim=(len(modes_hz) - 0.45, -0.65))
    axes.tick_params(axis="y", length=0)
    axes.grid(visible=False)
    axes.spines["left"].set_visible(False)


def _caption(axes: Axes, text: str, under: Point, frame: str, below: float) -> None:
    axes.annotate(
        textwrap.fill(text, _CAPTION_LETTERS),
        under,
        (0, -below),
        xycoords=frame,
        textcoords="offset points",
        ha="center",
        va="top",
        color=FAINT,
        parse_math=False,
        annotation_clip=False,
    )
