"""Hold finished studies to their limits. Each row of results in the manual has one.

Run the studies first, and then: python -m benchmarks.headlines [results/STUDY ...]
"""

import argparse
import json
from pathlib import Path
from typing import Any, NamedTuple

from ppipe.report.summary.verdicts import ON_TARGET_DB

_AS_BUILT, _REFINED = "system.worst_deviation_db", "refined_max_deviation_db"
_RATING = "the most that a report rates on target"
_PROTOTYPE = "what a separate prototype reached"


class Headline(NamedTuple):
    design: str
    figure: str  # its place under the design in summary.json
    limit: float  # dB
    why: str

    def value(self, summary: dict[str, Any]) -> float | None:
        """None if the design is closed or has not run."""
        found: Any = summary["designs"]
        for key in (self.design, *self.figure.split(".")):
            found = (found or {}).get(key)
        return found

    def holds(self, summary: dict[str, Any]) -> bool:
        value = self.value(summary)
        return value is not None and value <= self.limit


# By the name of the study: a file in config/. `benchmarks.drivers` holds the smooth rings.
HEADLINES = {
    "paper": Headline("tracking", "max_deviation_db", 0.8, "what the first release reached"),
    "flat": Headline("tracking", _REFINED, 0.4, "half the paper's study, with a free entrance"),
    "printable": Headline("tracking", _REFINED, ON_TARGET_DB, _RATING),
    "annular": Headline("tracking", _REFINED, ON_TARGET_DB, _RATING),
    "robust_annular": Headline("system", _AS_BUILT, 0.25, _PROTOTYPE),
    "robust_radial": Headline("system", _AS_BUILT, 0.4, "what a level set reached at its best"),
    "smooth_radial": Headline("system", "system.ripple_db", 0.25, "half that of a level set"),
    "titanium44": Headline("system", _AS_BUILT, 0.8, _PROTOTYPE),
    "titanium75": Headline("system", _AS_BUILT, 2.0, "its dome breaks up inside the band"),
}


def verdict(folder: Path) -> tuple[bool, str]:
    """Whether the study in `folder` holds its headline, and a line that says so."""
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return False, f"{folder}: no summary. Run the study first."
    name = summary["study"]
    if name not in HEADLINES:
        return False, f"{folder}: {name} has no headline. These have: {', '.join(HEADLINES)}."
    design, figure, limit, why = headline = HEADLINES[name]
    if (value := headline.value(summary)) is None:
        return False, f"{folder}: {design} has no {figure}. It may be closed, or not have run."
    held = headline.holds(summary)
    word = "holds" if held else "MISSES"
    return held, f"{folder}: {design}.{figure} is {value:.3f} dB, and {word} {limit:g} dB ({why})."


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.headlines", description=__doc__)
    parser.add_argument("studies", nargs="*", type=Path, help="by default, all that have one")
    folders = parser.parse_args().studies or [Path("results", name) for name in HEADLINES]
    verdicts = [verdict(folder) for folder in folders]
    print(*(line for _, line in verdicts), sep="\n")
    parser.exit(not all(held for held, _ in verdicts))


if __name__ == "__main__":
    main()
