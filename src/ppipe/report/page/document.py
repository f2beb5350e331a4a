"""Puts the page together: its text from the template, and its pictures' data as JSON."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from ppipe.artifacts.provenance import Provenance
from ppipe.report.charts import diagnostics, responses
from ppipe.report.charts.chart import Chart
from ppipe.report.charts.styles import DESIGNS
from ppipe.report.charts.system import system
from ppipe.report.page.field import field_view
from ppipe.report.page.plots import plot
from ppipe.report.page.plug import plug_view
from ppipe.report.page.tables import changed_setting_rows, measure_rows, motor_rows, setting_rows
from ppipe.report.study import FinishedStudy, Results

SCRIPTS = ("decode.js", "charts.js", "cut.js", "plug.js", "field.js", "main.js")
FIELD_BYTES = 2_500_000  # for all designs together: the page must stay small enough to mail


def render_page(study: FinishedStudy, summary: Mapping[str, Any], provenance: Provenance) -> str:
    environment = Environment(
        loader=PackageLoader(__package__, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    data = {
        "charts": _plots(_study_charts(study)),
        "designs": {name: _design(study, results) for name, results in study.designs.items()},
        "firstFrequency": _worst_frequency(study.baseline),
    }
    driver = study.baseline.system
    return environment.get_template("report.html").render(
        summary=summary,
        layout=study.wedge.layout,
        styles=DESIGNS,
        first_shown=_best(study),
        system=None if driver is None else driver.attrs,
        has_plug=study.baseline.part is not None,
        has_field=study.baseline.field is not None,
        motor=[] if driver is None else motor_rows(driver.attrs),
        measures=measure_rows(summary["designs"]),
        settings=setting_rows(provenance.settings),
        changed_settings=changed_setting_rows(provenance.settings),
        provenance=provenance,
        data=data,
        style=_asset("report.css"),
        scripts=[Markup(get_plotlyjs()), *map(_asset, SCRIPTS)],
    )


def _asset(name: str) -> Markup:
    """One of our own files, which alone with plotly.js go into the page unescaped."""
    return Markup((files(__package__) / "assets" / name).read_text(encoding="utf-8"))


def _best(study: FinishedStudy) -> str:
    """The design that the page opens on: the one that the study was most likely run for."""
    preferred = ("system", "tracking", "power", "tracking_lossless", "baseline")
    return next(name for name in preferred if name in study.designs)


def _worst_frequency(results: Results) -> float:
    """Where the field has most to explain."""
    return float(results.frequencies[abs(results.level - results.ideal_level).argmax()])


def _plots(sections: Mapping[str, list[Chart]]) -> dict[str, Any]:
    return {name: [plot(chart) for chart in charts] for name, charts in sections.items()}


def _study_charts(study: FinishedStudy) -> dict[str, list[Chart]]:
    optimized = list(study.designs)[1:]
    return {
        "response": [
            responses.comparison(study, "Level at the outlet", optimized),
            responses.deviations(study),
            responses.baseline(study),
        ],
        "wavefront": diagnostics.wavefront(study),
        "system": system(study),
        "convergence": diagnostics.convergence(study),
    }


def _design(study: FinishedStudy, results: Results) -> dict[str, Any]:
    charts = {
        "losses": [diagnostics.power_shares(results), diagnostics.wall_losses(results)],
        "tolerances": [responses.tolerance_band(study, results), *responses.variations(results)],
    }
    most_bytes = FIELD_BYTES // len(study.designs)
    return {
        "label": DESIGNS[results.name].label,
        "charts": _plots(charts),
        "plug": None if results.part is None else plug_view(results.part),
        "field": None if results.field is None else field_view(results.field, most_bytes),
    }
