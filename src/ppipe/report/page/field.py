"""The pressure on a section through the axis, at two bytes a point and frequency."""

from typing import Any

import numpy as np
import xarray as xr

from ppipe.artifacts.netcdf import join_complex
from ppipe.report.page.encoding import packed, rounded
from ppipe.report.study import decibels
from ppipe.units import MM

LEVEL_STEP_DB = 0.25
NO_VALUE = 255


def field_view(field: xr.Dataset, most_bytes: int) -> dict[str, Any]:
    """As many of the frequencies as fit in `most_bytes`, evenly chosen.

    A level is a count of steps under its frequency's peak; a phase is in 256ths of a turn.
    """
    count = min(field.sizes["frequency"], max(2, most_bytes // (2 * field.sizes["point"])))
    chosen = np.linspace(0, field.sizes["frequency"] - 1, count).round().astype(int)
    field = field.isel(frequency=chosen)
    pressure = join_complex(field, "field")
    known = np.isfinite(pressure)
    pressure = np.where(known, pressure, 0)
    level = decibels(np.abs(pressure))
    peak = level.max(axis=1, keepdims=True)
    steps = np.round((peak - level) / LEVEL_STEP_DB).clip(max=NO_VALUE - 1)
    return {
        "frequencies": rounded(field["frequency"].to_numpy()),
        "points": packed(field["section_points"].to_numpy() / MM, "float32"),
        "triangles": packed(field["section_triangles"].to_numpy(), "uint32"),
        "peaks": rounded(peak[:, 0]),
        "levelStep": LEVEL_STEP_DB,
        "noValue": NO_VALUE,
        "levels": packed(np.where(known, steps, NO_VALUE), "uint8"),
        "phases": packed(np.round(np.angle(pressure) * 128 / np.pi) % 256, "uint8"),
    }
