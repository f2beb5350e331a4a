"""What a valid study will do, in words, so that its author sees that it was read as meant."""

import json
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ppipe.config.reading.keys import fields
from ppipe.config.settings import Settings
from ppipe.study.cases import Case
from ppipe.study.checking.advice import nominal_designs_note
from ppipe.study.checking.validation import Checked
from ppipe.study.chosen import chosen_values
from ppipe.study.designs import BASELINE, design_named
from ppipe.study.diaphragm import diaphragm_of, is_flexible, motion_of
from ppipe.study.geometry import layout_of
from ppipe.study.load import load_description
from ppipe.study.profile import sketches_of
from ppipe.units import MICROMETRE, MM

_MOST_OTHER_VALUES = 4


def describe(checked: Checked) -> str:
    settings = checked.settings
    lines = [f"  {label:<10} {text}" for label, text in description_rows(settings).items() if text]
    note = nominal_designs_note(settings)
    return "\n".join([f"The study {settings.study} is valid.", *lines, *([note] if note else [])])


def describe_choices(cases: Sequence[Case]) -> str:
    """As YAML to paste. A value is the first case's, and a comment has those of the others."""
    chosen = [chosen_values(case.settings, case.stated) for case in cases]
    keys = [key for key in fields() if any(key in each for each in chosen)]
    lines = ["# Chosen for you. To keep a value, copy it into its section of the study."]
    for section, its_keys in groupby(keys, lambda key: key.partition(".")[0]):
        lines.append(f"{section}:")
        for key in its_keys:
            first, *others = dict.fromkeys(_as_yaml(each[key]) for each in chosen if key in each)
            line = f"{key.partition('.')[2]}: {first}"
            if others:
                more = ["..."] * (len(others) > _MOST_OTHER_VALUES)
                line += f"  # in other cases: {', '.join([*others[:_MOST_OTHER_VALUES], *more])}"
            lines.append(f"  {line}" if key in chosen[0] else f"  # in later cases only, {line}")
    return "\n".join(lines)


def _as_yaml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_yaml, value))}]"
    return f"{value:.10g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def description_rows(settings: Settings) -> dict[str, str]:
    geometry, band, layout = settings.geometry, settings.frequencies, layout_of(settings)
    driver = layout.driver
    cells = layout.estimated_cells(settings.mesh.size_mm * MM)
    ratio = "set by the slits' widths" if layout.slits.widths else f"{layout.compression_ratio:.3g}"
    robust = settings.objective.robust
    designs = [
        f"{n} (robust)" if robust and design_named(n).robust else n for n in settings.designs
    ]
    return {
        "driver": f"{2 * driver.profile.rim_radius / MM:.1f} mm diaphragm, "
        f"{geometry.chamber_depth_mm:g} mm gap, ratio {ratio}, "
        f"{2 * driver.exit_radius / MM:g} mm exit",
        "diaphragm": _diaphragm(settings),
        "sketch": "; ".join(sketch.description for sketch in sketches_of(geometry)),
        "slits": f"{layout.slits.count} {geometry.layout}, "
        f"{layout.narrowest_entrance / MM:.2f} mm wide at the narrowest",
        "load": load_description(settings),
        "band": f"{band.min_hz:g} to {band.max_hz:g} Hz",
        "mesh": f"{settings.mesh.size_mm:g} mm, about {int(float(f'{cells:.2g}')):,} cells",
        "designs": ", ".join([BASELINE, *designs]),
        "results": f"results/{settings.study}",
    }


def _diaphragm(settings: Settings) -> str:
    if not is_flexible(settings):
        return "rigid, so it has no break-up"
    given = settings.diaphragm
    thickness = diaphragm_of(given, layout_of(settings).driver.profile).foil.thickness
    first = motion_of(settings).mode_frequencies[0]
    return (
        f"{thickness / MICROMETRE:.3g} µm {given.material}, "
        f"first mode at {first / 1e3:.3g} kHz in vacuum"
    )
