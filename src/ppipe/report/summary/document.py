"""The contents of summary.json."""

import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ppipe.errors import PpipeError
from ppipe.report.study import FinishedStudy
from ppipe.report.summary.checks import Finding, check_band, check_design
from ppipe.report.summary.measures import Measures, measure
from ppipe.report.summary.verdicts import judge
from ppipe.study.designs import BASELINE

FORMAT_VERSION = 1


def summarize(study: FinishedStudy) -> dict[str, Any]:
    frequencies = study.baseline.frequencies
    band = float(frequencies.min()), float(frequencies.max())
    cutoff = float(study.baseline.response.attrs["cutoff_hz"])
    measures = {name: measure(results, band) for name, results in study.designs.items()}

    warnings = [*check_band(band[1], cutoff)]
    designs = {}
    for name, measured in measures.items():
        found = [replace(each, design=name) for each in check_design(measured, study)]
        rating, verdict = judge(name, measured, measures[BASELINE])
        codes = [each.code for each in found]
        designs[name] = {"rating": rating, "verdict": verdict, "warnings": codes, **measured}
        warnings += found

    return {
        "format_version": FORMAT_VERSION,
        "study": study.settings.study,
        "layout": study.wedge.layout.name,
        "cells": len(study.wedge.tetrahedra),
        "band_hz": list(band),
        "cutoff_hz": cutoff,
        "designs": designs,
        "warnings": [asdict(each) for each in warnings],
        "notes": [asdict(each) for each in _notes(study, measures)],
    }


def read_summary(path: Path) -> dict[str, Any]:
    try:
        summary = json.loads(path.read_bytes())
        version = int(summary["format_version"])
    except OSError as error:
        raise PpipeError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise PpipeError(f"{path} is damaged. Delete it and run the study again.") from None
    if version > FORMAT_VERSION:
        raise PpipeError(
            f"{path} has format version {version}, and this ppipe reads up to version "
            f"{FORMAT_VERSION}. Upgrade ppipe, or delete the file and run the study again."
        )
    return summary


def _notes(study: FinishedStudy, measures: dict[str, Measures]) -> Iterator[Finding]:
    """What a reader should know, though nothing is wrong."""
    system = study.baseline.system
    if system is not None:
        if system.attrs["motor_is_illustrative"]:
            yield Finding(
                "illustrative_motor",
                "The motor has illustrative default values, not those of a real product, so the "
                "level and impedance of the whole driver are only an example.",
                "Give your driver's values under motor.",
            )
        for line in str(system.attrs["warnings"]).splitlines():
            yield Finding("system", line, "")
    if struts := measures[BASELINE].get("part", {}).get("struts"):
        yield Finding(
            "struts",
            f"The exported plug has {struts} struts that hold its rings. They are not simulated.",
            "",
        )
    for name, measured in measures.items():
        if measured.get("stop_reason") == "stalled":
            yield Finding(
                "stalled",
                "The optimizer found no step that lowered the objective, so this is its start.",
                "A smaller mesh.size_mm or another optimizer.method may get further.",
                name,
            )
