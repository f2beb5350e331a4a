"""Puts the page together: its text from the template, and its pictures' data as JSON."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from ppipe.artifacts.provenance import Provenance
from ppipe.report.charts import diagnostics, responses, smoothness
from ppipe.report.charts.as_built import as_built, each_tolerance
from ppipe.report.charts.chart import Chart, Panel
from ppipe.report.charts.diaphragm import flexing, headroom
from ppipe.report.charts.directivity import directivity, polar_maps, polar_responses
from ppipe.report.charts.styles import style_of
from ppipe.report.charts.system import system
from ppipe.report.figures.section import section_svg
from ppipe.report.page.encoding import svg_address
from ppipe.report.page.field import field_view
from ppipe.report.page.motion import motion_view
from ppipe.report.page.plots import plot
from ppipe.report.page.plug import plug_view
from ppipe.report.page.tables import changed_setting_rows, measure_rows, motor_rows, setting_rows
from ppipe.report.study import FinishedStudy, Results
from ppipe.report.summary.headline import (
    as_built_text,
    headline_facts,
    headline_sentences,
    octave_rows,
)

SCRIPTS = ("decode.js", "charts.js", "cut.js", "plug.js", "field.js", "motion.js", "main.js")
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
    data: dict[str, Any] = {
        "charts": _plots(_study_charts(study)),
        "designs": {name: _design(study, results) for name, results in study.designs.items()},
        "firstFrequency": _worst_frequency(study.baseline, study.is_smooth),
    }
    driver = study.baseline.system
    return environment.get_template("report.html").render(
        summary=summary,
        layout=study.wedge.layout,
        styles={name: style_of(name) for name in study.designs},
        first_shown=study.main.name,
        facts=headline_facts(summary),
        sentences=headline_sentences(summary),
        smooth=study.is_smooth,
        has_starts=bool(study.main.design.attrs.get("own_mesh")),
        octaves=octave_rows(summary) if study.is_smooth else [],
        as_built_text=as_built_text,
        is_flexible="diaphragm_points" in study.main.driver,
        system=None if driver is None else driver.attrs,
        has_charts={name for name, charts in data["charts"].items() if charts}
        | {name for name, charts in data["designs"][study.main.name]["charts"].items() if charts},
        has_plug=study.baseline.part is not None,
        files={
            name: _files(results, study.wedge.layout.revolved)
            for name, results in study.designs.items()
        },
        sections={
            name: svg_address(section_svg(study, results))
            for name, results in study.designs.items()
            if study.wedge.layout.revolved
        },
        has_field=study.baseline.field is not None,
        motor=[] if driver is None else motor_rows(driver.attrs),
        measures=measure_rows(summary),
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


def _files(results: Results, revolved: bool) -> list[str]:
    """Those of its folder that a user takes to another program."""
    part = {} if results.part is None else results.part.attrs
    drawing = "outline.dxf" if revolved and "step_checked" in part else "sections.dxf"
    for_cad = ["plug.step", drawing] if "step_faces" in part else [drawing]
    rings = [f"rings/ring_{number + 1}.step" for number in range(part.get("ring_steps", 0))]
    return ["plug.stl", "plug.3mf", *for_cad, *rings, "driver.frd", "driver.zma"]


def _worst_frequency(results: Results, smooth: bool) -> float:
    """Where the field has most to explain."""
    if results.has_scenarios:
        scenarios = results.ripples if smooth else results.scenarios
        return float(scenarios.frequencies[abs(scenarios.nominal).argmax()])
    return float(results.frequencies[abs(results.level - results.ideal_level).argmax()])


def _plots(sections: Mapping[str, Sequence[Panel]]) -> dict[str, Any]:
    return {name: [plot(chart) for chart in charts] for name, charts in sections.items()}


def _study_charts(study: FinishedStudy) -> dict[str, list[Chart]]:
    optimized = list(study.designs)[1:]
    return {
        "headline": _headline(study),
        "response": [
            responses.comparison(study, "Level at the outlet", optimized),
            responses.deviations(study),
            responses.baseline(study),
        ],
        "wavefront": diagnostics.wavefront(study),
        "system": system(study),
        "directivity": directivity(study),
        "convergence": diagnostics.convergence(study),
    }


def _headline(study: FinishedStudy) -> list[Chart]:
    if study.is_smooth:
        return smoothness.level_and_ripple(study, study.main)
    return [as_built(study, study.main)] if study.main.has_scenarios else []


def _tolerances(study: FinishedStudy, results: Results) -> list[Chart]:
    """Every design gets the same charts, since they take each other's place."""
    if study.is_smooth:
        first = [
            smoothness.ripple(study, results),
            each_tolerance(results.ripples, smoothness.RIPPLE),
            smoothness.broad_change(results),
        ]
    elif results.has_scenarios:
        whole = [as_built(study, results), each_tolerance(results.scenarios)]
        first = [*whole, responses.tolerance_band(study, results)]
    else:
        first = [responses.tolerance_band(study, results)]
    return [*first, *responses.variations(results)]


def _design(study: FinishedStudy, results: Results) -> dict[str, Any]:
    charts: dict[str, Sequence[Panel]] = {
        "losses": [diagnostics.power_shares(results), diagnostics.wall_losses(results)],
        "tolerances": _tolerances(study, results),
        "diaphragm": [*flexing(results), *headroom(results)],
        "polars": [*polar_maps(results), *polar_responses(results)],
    }
    most_bytes = FIELD_BYTES // len(study.designs)
    return {
        "label": style_of(results.name).label,
        "charts": _plots(charts),
        "plug": None if results.part is None else plug_view(results.part),
        "field": None if results.field is None else field_view(results.field, most_bytes),
        "motion": motion_view(results),
    }
