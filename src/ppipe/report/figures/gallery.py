"""Which figures a study has, and how they are saved."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ppipe.report.charts import diagnostics, responses
from ppipe.report.charts.chart import Chart
from ppipe.report.charts.styles import DESIGNS
from ppipe.report.charts.system import system
from ppipe.report.figures.lines import draw_charts
from ppipe.report.figures.shapes import draw_shapes
from ppipe.report.study import FinishedStudy

DOTS_PER_INCH = 200
STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e5e8",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.5,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "pdf.fonttype": 42,  # journals refuse matplotlib's default, Type 3
}


def save_figures(study: FinishedStudy, folder: Path) -> None:
    # "default" first, so that the user's matplotlibrc cannot change or break a figure.
    with matplotlib.style.context(["default", STYLE]):
        for name, charts in line_figures(study):
            figure = draw_charts(charts)
            _save_png(figure, folder / f"{name}.png")
            figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
        _save_png(draw_shapes(study), folder / "shapes.png")


def line_figures(study: FinishedStudy) -> Iterator[tuple[str, list[Chart]]]:
    """Each figure's name and panels. A figure with nothing to show is left out."""
    yield "lumped", responses.lumped(study)
    yield "baseline", [responses.baseline(study)]
    for name, title, candidates in (
        ("power", "Optimized for power", ["power"]),
        ("tracking", "Optimized to track the ideal response", ["tracking", "tracking_lossless"]),
    ):
        if names := [each for each in candidates if each in study.designs]:
            chart = responses.comparison(study, title, names)
            yield name, [responses.with_optimized_frequencies(chart, study.designs[names[0]])]
    if charts := diagnostics.convergence(study):
        yield "convergence", charts
    designs = [(DESIGNS[name].label, results) for name, results in study.designs.items()]
    yield (
        "tolerances",
        [
            replace(responses.tolerance_band(study, results), title=label)
            for label, results in designs
        ],
    )
    yield "wavefront", diagnostics.wavefront(study)
    yield (
        "losses",
        [replace(diagnostics.power_shares(results), title=label) for label, results in designs],
    )
    if charts := system(study):
        yield "system", charts[:4]


def _save_png(figure: Figure, path: Path) -> None:
    """Save with a palette, which takes a third of the bytes and loses nothing that shows."""
    figure.set_dpi(DOTS_PER_INCH)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    image = Image.frombytes("RGBA", size, pixels).convert("RGB")
    image = image.quantize(256, Image.Quantize.MAXCOVERAGE)
    image.save(path, dpi=(DOTS_PER_INCH, DOTS_PER_INCH))
