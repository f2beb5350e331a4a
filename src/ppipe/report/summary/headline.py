"""What one gets, in the words that the closing table and the top of the page share."""

from collections.abc import Mapping
from typing import Any

_COSTLIEST = {
    "walls": "the walls' thickness",
    "chamber": "the chamber's depth",
    "stiffness": "the foil's stiffness",
}


def as_built_text(design: Mapping[str, Any], key: str = "worst_deviation_db") -> str | None:
    """None for results that hold no scenarios."""
    driver = design.get("system", {})
    if key not in driver:
        return None
    return "closed" if driver[key] is None else f"{driver[key]:.2f} dB"


def headline_facts(summary: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """A label, the main design's figure, and the baseline's where that is another design."""
    designs = summary["designs"]
    main, baseline = designs[summary["main_design"]], next(iter(designs.values()))
    pairs = zip(_facts(main).items(), _facts(baseline).values(), strict=True)
    return [
        (label, text, "" if main is baseline else before or "")
        for (label, text), before in pairs
        if text
    ]


def _facts(design: Mapping[str, Any]) -> dict[str, str | None]:
    driver = design.get("system", {})

    def shown(key: str, form: str) -> str | None:
        return None if driver.get(key) is None else form.format(driver[key])

    return {
        "Largest deviation as built": as_built_text(design),
        "With all tolerances at once": as_built_text(design, "combined_deviation_db"),
        "Phase spread at the exit": shown("phase_spread_deg", "{:.1f}°"),
        "Range of the group delay": shown("group_delay_range_us", "{:.0f} µs"),
    }


def costliest_sentence(summary: Mapping[str, Any]) -> str:
    driver = summary["designs"][summary["main_design"]].get("system", {})
    if not (name := driver.get("costliest_tolerance")):
        return ""
    with_it, nominal = driver["by_tolerance"][f"{name}_db"], driver["nominal_deviation_db"]
    if with_it is None or nominal is None:
        effect = "it closes the plug"
    else:
        effect = f"it takes the deviation from {nominal:.2f} to {with_it:.2f} dB"
    return f"The tolerance that costs most is that of {_COSTLIEST[name]}: {effect}."
