"""The section through the axis, with its dimensions. The diaphragm is on top."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from ppipe.arrays import Reals
from ppipe.report.charts.styles import BLUE, RED
from ppipe.report.preview.content import MarkedFault, SectionView
from ppipe.report.preview.drafting import (
    AIR,
    FAINT,
    INK,
    SOLID,
    blank,
    centre_line,
    dimension,
    halves,
    leader,
    length,
)

_MOST_RINGS = 6  # for one fault
_LABELS_A_SIDE = 4
_STEP = 0.13  # of the drawing's radius: from one dimension line to the next


def draw_section(axes: Axes, section: SectionView, faults: Sequence[MarkedFault]) -> None:
    cut = ", through a fin on the left and a slit on the right" if section.fins else ""
    blank(axes, f"Section, in mm{cut}" if section.solids else "Section, in mm, without its slits")
    radius = max(_widest(section), section.exit_radius)
    step = _STEP * max(radius, 0.8 * section.plug_length)
    _draw_parts(axes, section, step)
    top, bottom = _draw_dimensions(axes, section, radius, step)
    centre_line(axes, (0, top + 1.6 * step), (0, section.plug_length + 0.7 * step))
    mark_faults(axes, faults, mirrored=True)
    axes.update_datalim([(-radius - 1.8 * step, top), (radius + 1.6 * step, bottom)])
    axes.margins(0.01)
    axes.invert_yaxis()


def mark_faults(axes: Axes, faults: Sequence[MarkedFault], mirrored: bool = False) -> None:
    """A ring round each place, with the fault's number at the first."""
    for number, fault in enumerate(faults, 1):
        places = fault.places[:: 1 + len(fault.places) // _MOST_RINGS]
        for side in halves(places)[: 1 + mirrored]:
            axes.plot(*side.T, "o", ms=15, mew=2, mec=RED, mfc=(RED, 0.15), zorder=8)
        if places.size:
            axes.annotate(
                str(number),
                tuple(places[0]),
                (11, 9),
                textcoords="offset points",
                color=RED,
                fontsize="x-large",
                fontweight="bold",
                path_effects=[withStroke(linewidth=3, foreground="white")],
                zorder=9,
            )


def _widest(section: SectionView) -> float:
    curves = (section.diaphragm, section.face, *section.solids)
    return max(float(curve[:, 0].max()) for curve in curves)


def _draw_parts(axes: Axes, section: SectionView, step: float) -> None:
    exit_side = np.array([[section.exit_radius, section.plug_length], [0, section.plug_length]])
    chamber = np.vstack([section.diaphragm, section.face[::-1]])
    tube = np.vstack([exit_side, np.add(exit_side[::-1], [0, 0.45 * step])])
    for air in (chamber, tube, *section.air):
        for side in halves(air):
            axes.fill(*side.T, color=AIR, linewidth=0.4)
    if not section.solids:
        for side in halves(np.vstack([section.face, exit_side])):
            axes.plot(*side.T, color=FAINT, linewidth=1)
    for number, solids in enumerate((section.solids, section.fins or section.solids)):
        for solid in solids:
            _draw_solid(axes, halves(solid)[number])
    for half in halves(section.diaphragm):
        axes.plot(*half.T, color=BLUE, linewidth=1.8, zorder=5, solid_capstyle="round")


def _draw_solid(axes: Axes, outline: Reals) -> None:
    """Hatched, with no edge where it meets its mirror image on the axis."""
    axes.fill(*outline.T, facecolor=SOLID, edgecolor="#a9b1bc", hatch="///", linewidth=0, zorder=2)
    edges = np.stack([outline, np.roll(outline, -1, axis=0), np.full_like(outline, np.nan)], 1)
    edges = edges[abs(edges[:, :2, 0]).max(axis=1) > 1e-6]
    axes.plot(*edges.reshape(-1, 2).T, color=INK, linewidth=0.7, zorder=3)


def _draw_dimensions(
    axes: Axes, section: SectionView, radius: float, step: float
) -> tuple[float, float]:
    """Returns how far up and down they reach."""
    diaphragm, end = section.diaphragm, section.plug_length
    highest, lowest = (diaphragm[pick(diaphragm[:, 1])] for pick in (np.argmin, np.argmax))
    outer, inner = (diaphragm[pick(diaphragm[:, 0])] for pick in (np.argmax, np.argmin))
    top = highest[1] - 2.4 * step

    def diameter(r: float, z: float, at: float, name: str) -> None:
        dimension(axes, ((-r, z), (r, z)), 0, at, f"{name} ⌀ {length(2 * r)}")

    diameter(outer[0], outer[1], top, "Diaphragm")
    diameter(section.exit_radius, end, end + 1.3 * step, "Exit")
    if inner[0] > 0.01 * radius:
        diameter(inner[0], inner[1], top + 0.8 * step, "Inner")
    ends = (highest[0], highest[1]), (section.exit_radius, end)
    dimension(axes, ends, 1, radius + 1.2 * step, f"Plug length {length(end)}")
    if (height := lowest[1] - highest[1]) > 0.02 * radius:
        ends = (-highest[0], highest[1]), (-lowest[0], lowest[1])
        dimension(axes, ends, 1, -radius - step, f"Height {length(height)}")

    _label_entrances(axes, section, radius, highest[1] - 0.35 * step)
    return top - 0.6 * step, max(end + 1.5 * step, lowest[1])


def _label_entrances(axes: Axes, section: SectionView, radius: float, row: float) -> None:
    """In a row, evenly spaced, since entrances may crowd. The left half takes what does not fit."""
    slits = [
        (slit.radius, slit.z, f"⌀ {length(2 * slit.radius)}\nslit {length(slit.width)}")
        for slit in section.slits
    ]
    left, right = (slits[1::2], slits[::2]) if len(slits) > _LABELS_A_SIDE else ([], slits)
    radii, heights = section.face.T
    r = (radii[0] + 2 * radii[-1]) / 3
    z = float(np.interp(r, np.maximum.accumulate(radii), heights))
    left = sorted([*left, (r, z, f"Chamber\n{length(section.chamber_depth)}")])
    for side, labels in ((-1, left), (1, right)):
        gap = radius / max(_LABELS_A_SIDE, len(labels))
        half = gap * len(labels) / 2
        middle = np.clip(sum(each[0] for each in labels) / max(1, len(labels)), half, radius - half)
        for number, (r, z, text) in enumerate(labels):
            leader(axes, (side * r, z), (side * (middle - half + (number + 0.5) * gap), row), text)
