"""What a horn that was solved as a sound field radiates, on and off its axis."""

import numpy as np
import xarray as xr

from ppipe.report.charts.chart import Chart, PolarMap
from ppipe.report.charts.styles import SERIES, Style, style_of
from ppipe.report.study import FinishedStudy, Results

ANGLES_SHOWN = (0, 15, 30, 45, 60)
_SOURCES = {"polar_level": "this plug", "piston_polar_level": "a flat piston"}


def polar_maps(results: Results) -> list[PolarMap]:
    """Mirrored about the axis, as measured ones are drawn."""
    maps = []
    for source, level in _polars(results).items():
        angles, relative = level["angle"].to_numpy(), (level - level.isel(angle=0)).to_numpy()
        maps.append(
            PolarMap(
                f"Fed by {source}",
                level["frequency"].to_numpy() / 1e3,
                np.r_[-angles[:0:-1], angles],
                np.r_[relative[:0:-1], relative],
            )
        )
    return maps


def polar_responses(results: Results) -> list[Chart]:
    polars = {
        source: level.sel(angle=list(ANGLES_SHOWN)) for source, level in _polars(results).items()
    }
    if not polars:
        return []
    top = max(float(level.max()) for level in polars.values()) + 2
    bottom = max(min(float(level.min()) for level in polars.values()) - 2, top - 50)
    return [
        Chart(
            f"On and off the axis, fed by {source}",
            "Level at 1 m (dB SPL)",
            [
                Style(f"{angle}°", colour, "solid").curve(level["frequency"].to_numpy(), row)
                for angle, row, colour in zip(ANGLES_SHOWN, level.to_numpy(), SERIES, strict=False)
            ],
            y_range=(bottom, top),
        )
        for source, level in polars.items()
    ]


def directivity(study: FinishedStudy) -> list[Chart]:
    return [
        Chart(
            title,
            y_label,
            [
                style_of(name).curve(each.driver["frequency"].values, each.driver[variable].values)
                for name, each in study.designs.items()
            ],
        )
        for variable, title, y_label in (
            ("directivity_index", "Directivity index", "Axis over the mean (dB)"),
            ("beamwidth", "Beamwidth", "Width at −6 dB (degrees)"),
            ("power_response", "Power response", "Level (dB)"),
        )
        if variable in study.main.driver
    ]


def _polars(results: Results) -> dict[str, xr.DataArray]:
    return {
        source: results.driver[variable].transpose("angle", "frequency")
        for variable, source in _SOURCES.items()
        if variable in results.driver
    }
