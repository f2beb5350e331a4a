"""The figures by which one design is judged, in the units that a designer uses."""

import math
from typing import Any

import numpy as np
import xarray as xr

from ppipe.report.study import Results
from ppipe.units import MM_PER_M

Measures = dict[str, Any]  # one entry of summary.json's `designs`; None stands for "no value"


def measure(results: Results, band_hz: tuple[float, float]) -> Measures:
    measures = _response(results)
    if results.optimized:
        measures |= _optimization(results.design)
    if results.verification is not None:
        measures |= _verification(results.verification)
    if results.tolerances is not None:
        measures["tolerance_change_db"] = _number(results.tolerances.attrs["max_change_db"])
        measures["tolerance_max_deviation_db"] = _number(
            results.tolerances.attrs["max_deviation_db"]
        )
    if results.part is not None:
        measures["part"] = _part(results.part)
    if results.system is not None:
        measures["system"] = _system(results.system, band_hz)
    return measures


def _number(value: Any, scale: float = 1.0) -> float | None:
    """A plain float, or None where JSON has no way to write the value."""
    number = float(value) * scale
    return number if math.isfinite(number) else None


def _response(results: Results) -> Measures:
    response = results.response
    return {
        "max_deviation_db": _number(response.attrs["max_deviation_db"]),
        "rms_deviation_db": _number(response.attrs["rms_deviation_db"]),
        "mean_level_db": _number(np.mean(results.level - results.ideal_level)),
        "wavefront": {
            "phase_spread_deg": _number(response["phase_spread"].max()),
            "level_spread_db": _number(response["level_spread"].max()),
            "mode_level_db": _number(response["mode_level"].max()),
        },
        "power_shares": {
            share: _number(response[f"share_{share}"].mean())
            for share in ("radiated", "viscous", "thermal")
        },
    }


def _optimization(design: xr.Dataset) -> Measures:
    return {
        "objective_start": _number(design.attrs["objective_start"]),
        "objective_end": _number(design.attrs["objective_end"]),
        "evaluations": int(design.attrs["evaluations"]),
        "seconds": _number(design.attrs["seconds"]),
        "method": str(design.attrs["method"]),
        "stop_reason": str(design.attrs["stop_reason"]),
    }


def _verification(verification: xr.Dataset) -> Measures:
    found = verification.attrs
    refined = {
        "refined_difference_db": _number(found["difference_db"]),
        "refined_max_deviation_db": _number(found["max_deviation_db"]),
    }
    return {
        **({} if found.get("cells") == 0 else refined),  # skipped, which is not the same as failed
        "leak_db": _number(found["leak_db"]),
        "narrow_gaps": {
            "share": _number(found["narrow_share"]),
            "narrowest_mm": _number(found["narrowest_gap"], MM_PER_M),
            "viscous_layer_mm": _number(found["viscous_layer"], MM_PER_M),
        },
    }


def _part(part: xr.Dataset) -> Measures:
    found = part.attrs
    simulated = float(found["simulated_air_volume"])
    return {
        "watertight": bool(found["watertight"]),
        "pieces": int(found["pieces"]),
        "floating_pieces": int(found["floating_pieces"]),
        "struts": int(found["struts"]),
        "thinnest_wall_mm": _number(found["thinnest_wall"], MM_PER_M),
        "narrowest_gap_mm": _number(found["narrowest_gap"], MM_PER_M),
        "air_volume_mm3": _number(found["air_volume"], MM_PER_M**3),
        "air_volume_error": _number(found["air_volume"] / simulated - 1) if simulated else None,
    }


def _system(system: xr.Dataset, band_hz: tuple[float, float]) -> Measures:
    """The driver with its motor and load, over the band that the plug was designed for."""
    band = system.sel(frequency=slice(*band_hz))
    deviation = abs(band["level"] - band["target_level"]).dropna("frequency")
    return {
        "voltage_v": _number(system.attrs["voltage_v"]),
        "level_db": _number(band["level"].mean()) if band.sizes["frequency"] else None,
        "efficiency": _number(band["efficiency"].mean()) if band.sizes["frequency"] else None,
        "max_deviation_db": _number(deviation.max()) if deviation.size else None,
    }
