"""Fill the tables of results in the README and in docs/studies.md from finished studies.

python -m benchmarks.tables results/STUDY ...

A row belongs to the study that its first cell names, and its heading says what each cell holds.
"""

import argparse
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.headlines import HEADLINES

_CHECKOUT = Path(__file__).parents[1]
_PAGES = ("README.md", "docs/studies.md")
_TABLE = re.compile(r"(?<=<!-- results -->\n)(?:\|.*\n)+")

Summary = dict[str, Any]


def _figure(path: str, unit: str = " dB", digits: int = 2, design: str = "") -> Callable[..., str]:
    def cell(summary: Summary) -> str:
        value = summary["designs"][design or summary["main_design"]]
        for key in path.split("."):
            value = (value or {}).get(key)
        return "none" if value is None else f"{value:.{digits}f}{unit}"

    return cell


def _limit(summary: Summary) -> str:
    headline = HEADLINES[summary["study"]]
    return f"{headline.limit:g} dB" + ("" if headline.holds(summary) else " **missed**")


_COLUMNS: dict[str, Callable[[Summary], str]] = {
    "Baseline, as built": _figure("system.worst_deviation_db", digits=1, design="baseline"),
    "As designed": _figure("system.nominal_deviation_db"),
    "As built": _figure("system.worst_deviation_db"),
    "All tolerances at once": _figure("system.combined_deviation_db"),
    "Warnings": lambda s: ", ".join(sorted({f"`{w['code']}`" for w in s["warnings"]})) or "none",
    "Baseline": _figure("max_deviation_db", digits=1, design="baseline"),
    "Optimized": _figure("max_deviation_db"),
    "On a refined mesh": _figure("refined_max_deviation_db"),
    "With the part 0.05 mm off": _figure("tolerance_max_deviation_db"),
    "Thinnest wall": _figure("part.thinnest_wall_mm", " mm"),
    "Narrowest gap": _figure("part.narrowest_gap_mm", " mm"),
    "Limit": _limit,
    "Classic plug's ripple": _figure("system.ripple_db", digits=1, design="baseline"),
    "Ripple": _figure("system.ripple_db"),
    "Treble": _figure("system.treble_db"),
}


def filled(page: str, summaries: dict[str, Summary]) -> str:
    """Other studies' rows, and other columns, stay as they are."""

    def table(match: re.Match[str]) -> str:
        lines = match[0].splitlines()
        headings, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
        for number, cells in enumerate(rows, start=1):
            named = re.search(r"`(\S+)`", cells[0])
            if summary := named and summaries.get(named[1]):
                pairs = zip(headings, cells, strict=True)
                new = [_COLUMNS[h](summary) if h in _COLUMNS else cell for h, cell in pairs]
                lines[number] = f"| {' | '.join(new)} |"
        return "\n".join(lines) + "\n"

    return _TABLE.sub(table, page)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.tables", description=__doc__)
    parser.add_argument("studies", nargs="+", type=Path)
    paths = [folder / "summary.json" for folder in parser.parse_args().studies]
    if missing := [str(path.parent) for path in paths if not path.is_file()]:
        parser.error(f"no summary in {', '.join(missing)}. Run those studies first.")
    summaries = {s["study"]: s for s in (json.loads(path.read_bytes()) for path in paths)}
    for page in (_CHECKOUT / name for name in _PAGES):
        page.write_text(filled(page.read_text("utf-8"), summaries), "utf-8")


if __name__ == "__main__":
    main()
