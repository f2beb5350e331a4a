"""The manual's links, and the script that fills its tables."""

import re
from pathlib import Path

import pytest

from benchmarks.tables import filled

CHECKOUT = Path(__file__).parents[1]
README = CHECKOUT / "README.md"
PAGES = [CHECKOUT / "config" / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]


def links(page):
    """Each one's file, and its anchor if it has one."""
    found = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8"))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda p: str(p.relative_to(CHECKOUT)))
def test_every_link_leads_somewhere(page):
    dead = [(p, a) for p, a in links(page) if not p.exists() or (a and a not in anchors(p))]
    assert not dead


def test_the_readme_links_every_page():
    assert {page.resolve() for page in PAGES} <= {path for path, _ in links(README)}


def test_only_a_finished_studys_figures_are_filled_in():
    page = "<!-- results -->\n| Study | Band | As built |\n|---|---|---|\n{}| `b` | low | 2 dB |\n"
    summary = {"main_design": "x", "designs": {"x": {"system": {"worst_deviation_db": 0.456}}}}
    found = filled(page.format("| `a` | wide | 1 dB |\n"), {"a": summary})
    assert found == page.format("| `a` | wide | 0.46 dB |\n")
