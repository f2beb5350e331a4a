"""Hold finished studies to the figures that the docs give for them.

Run the studies first, and then: python -m benchmarks.headlines [results/STUDY ...]
"""

import argparse
import json
from pathlib import Path
from typing import Any, NamedTuple

_AS_BUILT = "system.worst_deviation_db"


class Headline(NamedTuple):
    design: str
    figure: str  # its place under the design in summary.json
    limit: float  # dB, to two decimals


# By the name of the study: a file in config/, or a preset.
HEADLINES = {
    "paper": Headline("tracking", "max_deviation_db", 0.80),
    "robust_annular": Headline("system", _AS_BUILT, 0.25),
    "robust_radial": Headline("system", _AS_BUILT, 1.0),
    "titanium44": Headline("system", _AS_BUILT, 0.8),
    "titanium75": Headline("system", _AS_BUILT, 2.0),
    "waveguide": Headline("system", _AS_BUILT, 1.0),
    "dome44": Headline("system", _AS_BUILT, 0.8),
    "ring": Headline("system", _AS_BUILT, 1.0),
    "cone": Headline("system", _AS_BUILT, 0.5),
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
    design, figure, limit = HEADLINES[name]
    value: Any = summary["designs"]
    for key in (design, *figure.split(".")):
        value = (value or {}).get(key)
    if not isinstance(value, int | float):
        return False, f"{folder}: {design} has no {figure}. It may be closed, or not have run."
    held = round(value, 2) <= limit
    word = "holds" if held else "MISSES"
    return held, f"{folder}: {design}.{figure} is {value:.2f} dB, and {word} {limit:.2f} dB."


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.headlines", description=__doc__)
    parser.add_argument("studies", nargs="*", type=Path, help="by default, all that have one")
    folders = parser.parse_args().studies or [Path("results", name) for name in HEADLINES]
    verdicts = [verdict(folder) for folder in folders]
    print(*(line for _, line in verdicts), sep="\n")
    parser.exit(not all(held for held, _ in verdicts))


if __name__ == "__main__":
    main()
