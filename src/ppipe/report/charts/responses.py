"""The plug's own response: the paper's curves, and the band that tolerances give them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ppipe.acoustics.lumped import lumped_pressure
from ppipe.report.charts.chart import Band, Chart, Curve
from ppipe.report.charts.styles import BLACK, BLUE, GREY, IDEAL, SERIES, Style, style_of
from ppipe.report.study import FinishedStudy, Results, decibels, sound_level
from ppipe.study.air import air_of
from ppipe.units import MM_PER_M

LEVEL = "Outlet level (dB SPL at 1 m/s²)"
MOST_DOTS = 100  # more would hide the curve
DEVIATION = "Level minus target (dB)"


def lumped(study: FinishedStudy) -> list[Chart]:
    """The lumped model for ratios and chamber depths around the study's own."""
    air, driver = air_of(study.settings), study.wedge.layout.driver
    frequencies = np.geomspace(500, 20e3, 120)
    depths = driver.chamber_depth * np.array([0.5, 1, 2, 4])
    ratios = driver.compression_ratio * np.array([0.25, 0.5, 1, 2])
    levels = decibels(
        np.abs([[lumped_pressure(air, frequencies, d, ratio) for ratio in ratios] for d in depths])
    )
    levels -= levels.max()
    return [
        Chart(
            f"Chamber depth d = {MM_PER_M * depth:.3g} mm",
            "Level (dB re the highest)",
            [
                Curve(f"κ = {ratio:.3g}", frequencies / 1e3, level, colour)
                for ratio, level, colour in zip(ratios, by_ratio, SERIES, strict=False)
            ],
            y_range=(float(levels.min()) - 2, 2),
        )
        for depth, by_ratio in zip(depths, levels, strict=True)
    ]


def baseline(study: FinishedStudy) -> Chart:
    lossless = Style("Without losses", GREY, "dash").curve(
        study.lossless["frequency"].to_numpy(), sound_level(study.lossless, "pressure")
    )
    lossy = Style("With viscothermal losses", BLUE, "solid").curve(
        study.baseline.frequencies, study.baseline.level
    )
    return Chart("The baseline, with and without losses", LEVEL, [lossless, lossy])


def comparison(study: FinishedStudy, title: str, names: Sequence[str]) -> Chart:
    """Designs against the baseline and the target."""
    ideal = IDEAL.curve(study.baseline.frequencies, study.baseline.ideal_level)
    shown = [study.baseline, *(study.designs[name] for name in names)]
    curves = [style_of(each.name).curve(each.frequencies, each.level) for each in shown]
    return Chart(title, LEVEL, [ideal, *curves])


def with_optimized_frequencies(chart: Chart, results: Results) -> Chart:
    """Add a dot on a design's curve at each frequency that its objective saw."""
    frequencies = results.design["frequency"].to_numpy()
    if len(frequencies) > MOST_DOTS:
        return chart
    level = np.interp(np.log(frequencies), np.log(results.frequencies), results.level)
    dots = Style("Optimized frequencies", BLACK, "markers").curve(frequencies, level)
    return replace(chart, curves=[*chart.curves, dots])


def deviations(study: FinishedStudy) -> Chart:
    curves = [_deviation(results) for results in study.designs.values()]
    return Chart("Deviation from the target", DEVIATION, curves)


def tolerance_band(study: FinishedStudy, results: Results) -> Chart:
    """A design's deviation, inside the band that the four variations of the part span."""
    curve = replace(_deviation(results), label="As designed", colour=BLUE, stroke="solid")
    if results.tolerances is not None:
        change = results.tolerances["level_change"]
        low = change.min("variation").clip(max=0).to_numpy()
        high = change.max("variation").clip(min=0).to_numpy()
        limits = study.settings.tolerances
        label = f"Walls ±{limits.wall_mm:g} or chamber ±{limits.chamber_mm:g} mm"
        curve = replace(curve, bands=(Band(label, curve.y + low, curve.y + high),))
    return Chart("The plug alone, within the tolerances", DEVIATION, [curve])


def variations(results: Results) -> list[Chart]:
    """What each variation of the part does alone, and what refining the mesh does."""
    curves = []
    if results.tolerances is not None:
        for change, colour in zip(results.tolerances["level_change"], SERIES, strict=False):
            label = str(change["variation"].item()).replace("_", " ").capitalize()
            curves.append(Curve(label, results.frequencies / 1e3, change.to_numpy(), colour))
    if results.verification is not None:
        frequencies = results.verification["frequency"].to_numpy()
        coarse = np.interp(frequencies, results.frequencies, results.level)
        refined = sound_level(results.verification, "pressure")
        curves.append(Style("Refined mesh", BLACK, "dot").curve(frequencies, refined - coarse))
    return [Chart("The plug alone: each change", "Change of level (dB)", curves)] if curves else []


def _deviation(results: Results) -> Curve:
    return style_of(results.name).curve(results.frequencies, results.level - results.ideal_level)
