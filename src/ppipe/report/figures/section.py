"""The section of an annular design as it was exported, with its dimensions in mm."""

import io
from dataclasses import replace
from typing import Any

import matplotlib.style
import numpy as np
import shapely
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ppipe.arrays import Reals
from ppipe.artifacts.splines import exact_level_set
from ppipe.geometry.level_set import usable_level_set
from ppipe.report.charts.styles import RED, style_of
from ppipe.report.figures.style import STYLE
from ppipe.report.preview.drafting import FAINT, INK
from ppipe.report.preview.gathering import section_of
from ppipe.report.preview.section import draw_section
from ppipe.report.study import FinishedStudy, Results
from ppipe.solid.mount import Mount
from ppipe.solid.plug import meridian_section
from ppipe.solid.rings import outline_of, rings_of
from ppipe.units import MM_PER_M

_WIDTH, _DRAWING_WIDTH, _ROW_HEIGHT, _TITLE = 10.0, 6.6, 0.24, 0.35  # inches
_HEADINGS = ("Ring", "Inner\n⌀", "Outer\n⌀", "Length", "End\n⌀", "End to\nexit")
_MARK: dict[str, Any] = {
    "color": RED,
    "ha": "right",
    "va": "center",
    "bbox": {"facecolor": "white", "edgecolor": "none", "pad": 0.8},
    "zorder": 7,
}
_FLAT_MM = 0.02  # the points of a ring's end lie this close to its furthest


def draw_design_section(study: FinishedStudy, results: Results) -> Figure:
    """The drawing, and beside it a table of the rings."""
    stored, design = study.wedge_of(results), results.design
    wedge, phi = exact_level_set(design, stored, usable_level_set(stored, design["phi"].values))
    section = meridian_section(wedge, phi, Mount(study.settings.manufacturing.ring_mm))
    view = section_of(wedge.layout, study.settings)
    rings = [outline_of(ring) for ring in rings_of(section, view.face)]
    radius = section.bounds()[2]

    drawing = _DRAWING_WIDTH * min(0.24 + view.plug_length / (2.5 * radius), 1.1)
    height = _TITLE + max(drawing, _ROW_HEIGHT * (len(rings) + 5))
    figure, share = Figure(figsize=(_WIDTH, height)), _DRAWING_WIDTH / _WIDTH
    axes = figure.add_axes((0.01, 0.01, share - 0.02, 0.99 - _TITLE / height))
    draw_section(axes, replace(view, solids=rings), ())
    axes.set_title(f"{style_of(results.name).label}: section, in mm", fontweight="normal")
    _number(axes, rings)
    rows = [_sizes(number, ring, view.plug_length) for number, ring in enumerate(rings, 1)]
    rows[-1][-2:] = "–", "–"  # the outer body has no free end
    key = [] if results.part is None else _mark_narrowest(axes, results.part, rings)
    _draw_table(figure, rows, key, share)
    return figure


def section_svg(study: FinishedStudy, results: Results) -> bytes:
    drawing = io.BytesIO()
    with matplotlib.style.context(["default", STYLE, {"svg.hashsalt": "ppipe"}]):
        figure = draw_design_section(study, results)
        figure.savefig(drawing, format="svg", metadata={"Date": None})
    return drawing.getvalue()


def _number(axes: Axes, rings: list[Reals]) -> None:
    """Each ring where it has most room."""
    balloon = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": FAINT, "lw": 0.6}
    for number, ring in enumerate(rings, 1):
        area = shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
        r, z = shapely.maximum_inscribed_circle(area).coords[0]
        axes.text(r, z, str(number), ha="center", va="center_baseline", bbox=balloon, zorder=7)


def _sizes(number: int, ring: Reals, exit_z: float) -> list[str]:
    """The end is the middle of what lies nearest the exit."""
    r, z = ring.T
    end, to_exit = r[z > z.max() - _FLAT_MM], exit_z - z.max()
    across = 0.0 if end.min() < _FLAT_MM else end.min() + end.max()
    sizes = 2 * r.min(), 2 * r.max(), np.ptp(z), across, to_exit
    return [str(number), *(f"{size:z.2f}" for size in sizes)]


def _mark_narrowest(axes: Axes, part: xr.Dataset, rings: list[Reals]) -> list[str]:
    """A letter at each, and what it stands for. Struts and mount count, but are not drawn."""
    key = []
    for letter, name in (("W", "thinnest_wall"), ("G", "narrowest_gap")):
        x, y, z = MM_PER_M * part[f"{name}_position"].to_numpy()
        if not np.isfinite(width := MM_PER_M * part.attrs[name]):
            continue
        r, line = float(np.hypot(x, y)), f"{name.replace('_', ' ')} {width:.2f}"
        if letter == "W" and not _is_drawn(rings, r, z, width):
            line += ", in a strut or the mount"
        axes.plot(-r, z, "o", ms=8, mec=RED, mfc="none", zorder=7)
        axes.annotate(letter, (-r, z), (-7, 0), textcoords="offset points", **_MARK)
        key.append(f"{letter}: {line}")
    return key


def _draw_table(figure: Figure, rows: list[list[str]], key: list[str], left: float) -> None:
    step, width = _ROW_HEIGHT / figure.get_figheight(), (0.99 - left) / (len(_HEADINGS) - 0.4)
    top = 0.5 + step * ((len(rows) + len(key)) / 2 - 0.7)
    for column, heading in enumerate(_HEADINGS):
        x = left + (column + 0.6) * width
        figure.text(x, top + 0.2 * step, heading, ha="right", va="bottom", color=FAINT)
        for number, row in enumerate(rows):
            figure.text(x, top - (number + 0.8) * step, row[column], ha="right", color=INK)
    figure.add_artist(Line2D([left, 0.99], [top, top], color=FAINT, linewidth=0.6))
    for number, line in enumerate(key, len(rows)):
        figure.text(left, top - (number + 1.3) * step, line, color=RED)


def _is_drawn(rings: list[Reals], r: float, z: float, width: float) -> bool:
    """Whether this is the middle of a drawn wall: half its width from the nearest face."""
    middle = shapely.Point(r, z)
    return any(
        ring.contains(middle) and abs(2 * ring.exterior.distance(middle) / width - 1) < 0.1
        for ring in map(shapely.Polygon, rings)
    )
