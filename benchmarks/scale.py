"""Time and peak memory of one evaluation, by cells, by frequencies and for a wide band."""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from benchmarks.setting import DOCS, paper_problem, publish, timed

_SIZES_MM = (1.15, 0.62, 0.39, 0.25, 0.157)
_DEFAULT = _SIZES_MM.index(0.39)


class Cost(NamedTuple):
    cells: int
    unknowns: int
    vectors: int
    seconds: float
    gigabytes: float


def _measure(changes: dict[str, Any]) -> Cost:
    wedge, problem = paper_problem(**changes)
    start = np.zeros(problem.count)

    def evaluate() -> tuple[int, int]:
        evaluation = problem.evaluate(start)
        if (
            evaluation.solutions[0].cavity.solved_directly
            or not np.isfinite(evaluation.gradient).all()
        ):
            raise RuntimeError(f"The fast sweep failed for {changes}.")
        return evaluation.solutions[0].cavity.pencil.size, len(evaluation.solutions[0].fields.basis)

    seconds, sizes = timed(evaluate, 3 if len(wedge.tetrahedra) > 50_000 else 7)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Cost(
        len(wedge.tetrahedra), *sizes, seconds, peak / (1e9 if sys.platform == "darwin" else 1e6)
    )


def main() -> None:
    cases: dict[str, dict[str, Any]] = {
        f"{size} mm": {"mesh": {"size_mm": size}} for size in _SIZES_MM
    }
    cases["0.39 mm, 350 frequencies"] = {"frequencies": {"optimization": 350}}
    cases["0.39 mm, 500 Hz to 20 kHz"] = {"frequencies": {"min_hz": 500, "max_hz": 20_000}}
    # A process for each case, so that the peak memory is its own.
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        costs = list(pool.map(_measure, cases.values()))
    default = costs[_DEFAULT].seconds
    rows = [
        [name, f"{c.cells:,}", f"{c.unknowns:,}", c.vectors, f"{c.seconds:.2f}",
         f"{c.seconds / default:.2f}", f"{c.gigabytes:.2f}"]
        for name, c in zip(cases, costs, strict=True)
    ]  # fmt: skip
    heading = ["Case", "Cells", "Unknowns", "Basis", "Seconds", "Over default", "Peak GB"]
    publish("scale", [heading, *rows])
    _plot(costs[: len(_SIZES_MM)])


def _plot(costs: list[Cost]) -> None:
    figure = Figure(figsize=(8, 3), layout="constrained")
    labels = {"seconds": "Value and gradient (s)", "gigabytes": "Peak memory (GB)"}
    for axes, (field, label) in zip(figure.subplots(1, 2), labels.items(), strict=True):
        cells, values = np.array([(cost.cells, getattr(cost, field)) for cost in costs]).T
        linear = values[_DEFAULT] * cells / cells[_DEFAULT]
        axes.loglog(cells, linear, "--", color="0.6", label="proportional to cells")
        axes.loglog(cells, values, "o-", label="measured")
        axes.set(xlabel="Cells", ylabel=label)
        axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    figure.savefig(DOCS / "images" / "scale.png", dpi=110)
