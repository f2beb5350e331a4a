"""The memory and time that a job asks a scheduler for."""

import math
from typing import NamedTuple

from ppipe.config.settings import Settings
from ppipe.study.geometry import layout_of

_PAPER_CELLS = 35_000
_REFINEMENT = 8  # the verification splits every tetrahedron in eight

# From the scale benchmark in docs/performance.md, rounded up for the checks that solve twice.
_START_MB = 550  # the libraries, and on a cluster Snakemake itself
_SOLVE_MB, _MEMORY_EXPONENT = 240, 1.0
_START_SECONDS = 60  # it may include compiling the kernels
_SOLVE_SECONDS, _TIME_EXPONENT = 1.2, 1.2
_DIRECT_SECONDS_PER_FREQUENCY = 3.5

_MEMORY_MARGIN, _TIME_MARGIN = 1.25, 3  # a cluster's cores may be slower than those measured


class Needs(NamedTuple):
    mem_mb: int
    minutes: int


def estimate(rule: str, settings: Settings) -> Needs:
    cell_size = settings.entrance.mesh_size_mm if rule == "entrance" else settings.mesh.size_mm
    size = layout_of(settings).estimated_cells(cell_size * 1e-3) / _PAPER_CELLS
    if rule == "verify":
        size = max(size, min(_REFINEMENT * size, settings.mesh.max_refined_cells / _PAPER_CELLS))
    sweep_seconds = _SOLVE_SECONDS
    if settings.solver.method == "direct":
        sweep_seconds = _DIRECT_SECONDS_PER_FREQUENCY * _frequencies(rule, settings)
    sweeps = {
        "entrance": settings.entrance.candidates * (settings.entrance.evaluations + 2),
        "optimize": settings.optimizer.max_evaluations,
    }.get(rule, 10)
    memory = _START_MB + _SOLVE_MB * size**_MEMORY_EXPONENT
    seconds = _START_SECONDS + sweeps * sweep_seconds * size**_TIME_EXPONENT
    return Needs(math.ceil(_MEMORY_MARGIN * memory), math.ceil(_TIME_MARGIN * seconds / 60))


def _frequencies(rule: str, settings: Settings) -> int:
    if rule in ("entrance", "optimize"):
        return settings.frequencies.optimization
    return settings.system.points if rule == "two_port" else settings.frequencies.evaluation
