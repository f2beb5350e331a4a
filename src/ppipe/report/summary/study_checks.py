"""Findings about the study as a whole: its target, and what the model assumed."""

from collections.abc import Iterator
from functools import partial

from ppipe.report.study import FinishedStudy
from ppipe.report.summary.finding import Finding
from ppipe.study.checking.advice import nominal_designs_note, target_warnings

_note = partial(Finding, is_note=True)


def check_study(study: FinishedStudy) -> Iterator[Finding]:
    for message in target_warnings(study.settings, study.wedge.layout):
        yield Finding("unreachable_target", message)
    if nominal := nominal_designs_note(study.settings):
        yield _note("not_robust", nominal)
    yield from _check_coverage(study)
    yield from _assumptions(study)
    part = study.main.part
    if part is not None and part.attrs["struts"]:
        change = part.attrs.get("strut_change_db")
        effect = "" if change is None else f", and change the level by about {change:.2f} dB"
        yield _note(
            "struts",
            f"The exported plug has {part.attrs['struts']} struts that hold its rings. They are "
            f"not simulated{effect}.",
            "" if effect else "Set manufacturing.struts: quiet, to lessen their effect.",
        )


def _check_coverage(study: FinishedStudy) -> Iterator[Finding]:
    if not study.main.has_scenarios:
        return
    low, high = study.main.scenarios.frequencies[[0, -1]]
    if low > 1.001 * study.main.band[0] or 1.001 * high < study.main.band[1]:
        yield Finding(
            "band_not_covered",
            f"The driver is judged as built only from {low:.0f} to {high:.0f} Hz, because the file "
            "of its load or its target ends there.",
            "Give a file that covers frequencies.min_hz to max_hz.",
        )


def _assumptions(study: FinishedStudy) -> Iterator[Finding]:
    about = study.baseline.driver.attrs
    if about.get("motor_is_illustrative"):
        yield _note(
            "illustrative_motor",
            "The motor has illustrative default values, not those of a real product, so the "
            "level and impedance of the whole driver are only an example.",
            "Give your driver's values under motor.",
        )
    if about.get("diaphragm") == "rigid":
        yield _note(
            "rigid_diaphragm",
            "The diaphragm is taken as rigid. A real one flexes, which can move the level by "
            "several dB at the top of the band.",
            "Give diaphragm.material and diaphragm.thickness_um to let it flex.",
        )
    for line in str(about.get("warnings", "")).splitlines():
        yield _note("system", line)
