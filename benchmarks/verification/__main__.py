"""Run the cases at full size and rewrite their rows of the table in docs/verification.md."""

import argparse
import re
import sys
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks.verification.groups import GROUPS
from benchmarks.verification.table import with_groups
from ppipe.artifacts.atomic import write_text

PAGE = Path(__file__).parents[2] / "docs" / "verification.md"
_TABLE = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end of table -->)", re.DOTALL)


def main():
    parser = argparse.ArgumentParser("python -m benchmarks.verification", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(GROUPS)}; by default all")
    names = parser.parse_args().groups or list(GROUPS)
    if unknown := [name for name in names if name not in GROUPS]:
        parser.error(f"no group is named {unknown[0]}. Choose from {', '.join(GROUPS)}.")
    missed = []
    for name in names:
        title, group = GROUPS[name]
        rows = []
        with threadpool_limits(1):
            for row in group():
                rows.append(row.markdown())
                print(rows[-1], flush=True)
                missed += [] if row.passed else [row.check]
        _store(title, rows)
    if missed:
        sys.exit("Over the limit: " + "; ".join(missed))


def _store(title, rows):
    titles = [each for each, _ in GROUPS.values()]
    page = PAGE.read_text(encoding="utf-8")
    write_text(PAGE, _TABLE.sub(lambda old: with_groups(old[0], titles, {title: rows}), page))


main()
