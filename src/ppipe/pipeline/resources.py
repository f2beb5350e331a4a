"""The memory and time that a job asks a scheduler for, from the work that its stage declares."""

import math
from collections import defaultdict
from functools import cache

from ppipe.pipeline.graph import Step, steps_of
from ppipe.study.cases import Case
from ppipe.study.diaphragm import is_flexible

_PAPER_CELLS = 35_000
_ANNULAR_SHARE = 0.5  # of a cell's cost, since its unknowns are tied across the wedge

# From the benchmarks in docs/performance.md, rounded up.
_START_MB = 550  # the libraries, and on a cluster Snakemake itself
_SOLVER_MB = 240
_START_SECONDS = 60  # it may include compiling the kernels
_SWEEP_SECONDS, _TIME_EXPONENT = 0.8, 1.2
_ROBUST_EFFORT, _FLEXIBLE_EFFORT = 2.0, 1.5  # wider bands and more ports take a larger basis
_DIRECT_SECONDS_PER_FREQUENCY = 3.5

_MEMORY_MARGIN, _TIME_MARGIN = 1.25, 3  # a cluster's cores may be slower than those measured


def memory_mb(step: Step, threads: int) -> int:
    solvers = step.value(step.stage.work.solvers) + threads - 1
    return math.ceil(_MEMORY_MARGIN * (_START_MB + _SOLVER_MB * solvers * _size(step)))


def seconds(step: Step) -> float:
    """Of work on one core."""
    sweep = _SWEEP_SECONDS * (_ROBUST_EFFORT if step.settings.objective.robust else 1)
    sweep *= _FLEXIBLE_EFFORT if is_flexible(step.settings) else 1
    if step.settings.solver.method == "direct":
        sweep = _DIRECT_SECONDS_PER_FREQUENCY * step.settings.frequencies.optimization
    return step.value(step.stage.work.sweeps) * sweep * _size(step) ** _TIME_EXPONENT


def minutes(step: Step) -> int:
    return math.ceil(_TIME_MARGIN * (_START_SECONDS + seconds(step)) / 60)


def _size(step: Step) -> float:
    """The cost of its mesh, over that of the paper's."""
    share = _ANNULAR_SHARE if step.settings.geometry.layout == "annular" else 1
    return share * step.value(step.stage.work.cells) / _PAPER_CELLS


def seconds_to_end(case: Case) -> dict[tuple[str, str], float]:
    """By stage and design, the longest chain of work from its start. The longest goes first."""
    steps = list(steps_of(case))
    readers = defaultdict(list)
    for step in steps:
        for result in step.inputs.values():
            readers[result.step].append(step)

    @cache
    def chain(step: Step) -> float:
        return seconds(step) + max(map(chain, readers[step]), default=0)

    return {(step.name, step.design): chain(step) for step in steps}
