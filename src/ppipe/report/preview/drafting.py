"""The conventions of a technical drawing: a section's two halves, dimensions and leaders."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ppipe.arrays import Reals

INK, FAINT, SOLID, AIR = "#1c2128", "#59626e", "#ccd2da", "#d5ebfa"
Point = tuple[float, float]
_THIN: dict[str, Any] = {"color": FAINT, "linewidth": 0.6}
_TIGHT: dict[str, Any] = {"shrinkA": 0, "shrinkB": 0, "mutation_scale": 8, **_THIN}


def halves(curve: Reals) -> tuple[Reals, Reals]:
    return curve, curve * [-1, 1]


def blank(axes: Axes, title: str) -> None:
    """True to scale, with no frame."""
    axes.set_title(title, fontweight="bold", parse_math=False)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def centre_line(axes: Axes, start: Point, end: Point) -> None:
    axes.plot(*np.transpose([start, end]), linestyle=(0, (14, 3, 2, 3)), zorder=4, **_THIN)


def dimension(axes: Axes, ends: tuple[Point, Point], along: int, at: float, text: str) -> None:
    """Between two points, along axis 0 or 1, with its line at `at` on the other axis."""
    line = np.array(ends, float)
    line[:, 1 - along] = at
    for start, end in zip(ends, line, strict=True):
        axes.plot(*np.transpose([start, end]), **_THIN)
    axes.annotate("", tuple(line[0]), tuple(line[1]), arrowprops={"arrowstyle": "<|-|>", **_TIGHT})
    axes.annotate(
        text,
        tuple(line.mean(axis=0)),
        (-3 * along, 3 * (1 - along)),
        textcoords="offset points",
        ha="right" if along else "center",
        va="center" if along else "bottom",
        rotation=90 * along,
        color=INK,
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.85},
        zorder=6,
    )


def leader(axes: Axes, point: Point, label_at: Point, text: str, colour: str = INK) -> None:
    axes.annotate(
        text,
        point,
        label_at,
        ha="center",
        va="bottom",
        color=colour,
        arrowprops={"arrowstyle": "-|>", "relpos": (0.5, 0), **_TIGHT},
        zorder=6,
    )


def length(millimetres: float) -> str:
    return f"{round(millimetres, 2 if abs(millimetres) < 10 else 1):g}"
