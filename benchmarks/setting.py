"""What the benchmarks share: the paper's problem, a stopwatch, and their page in the docs."""

import os
import platform
import re
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ppipe.config.settings import Settings
from ppipe.design.problem import DesignProblem
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.wedge import Wedge
from ppipe.study.designs import design_named
from ppipe.study.geometry import layout_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of
from ppipe.units import MM

DOCS = Path(__file__).parents[1] / "docs"


def paper_problem(design: str = "tracking", **changes: Any) -> tuple[Wedge, DesignProblem]:
    settings = Settings(**changes)
    wedge = mesh_wedge(layout_of(settings), settings.mesh.size_mm * MM)
    return wedge, task_of(settings, wedge, design_named(design), StudyInputs()).problem


def timed(function: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The median wall time of some calls, and the last one's result."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = function()
        seconds.append(time.perf_counter() - started)
    return sorted(seconds)[repeats // 2], result


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


def publish(name: str, rows: Sequence[Sequence[object]], page: str = "performance.md") -> None:
    """Print a table, and put it between its markers in the docs."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    table = "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])
    print(f"{table}\nMeasured on {machine()}.\n", flush=True)
    start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, _, rest = (DOCS / page).read_text().partition(start)
    measured = f"\n{table}\n\nMeasured on {machine()}.\n"
    (DOCS / page).write_text(before + start + measured + end + rest.partition(end)[2])
