"""The memory and time that a job takes, in terms of solving the paper's mesh."""

import math

from ppipe.config.settings import Settings
from ppipe.geometry.refine import refined_cell_count
from ppipe.study.designs import BASELINE, design_named
from ppipe.study.designs.base import Design
from ppipe.study.diaphragm import is_flexible
from ppipe.study.geometry import layout_of
from ppipe.study.shaping import uses_splines
from ppipe.units import MM

_PAPER_CELLS = 35_000
_ANNULAR_SHARE = 0.5  # of a cell's cost, since its unknowns are tied across the wedge

# From the benchmarks in docs/performance.md, rounded up.
_START_MB = 550  # the libraries, and on a cluster Snakemake itself
_SOLVER_MB = 240
_START_SECONDS = 60  # it may include compiling the kernels
_SWEEP_SECONDS, _TIME_EXPONENT = 0.8, 1.2
_ROBUST_EFFORT, _FLEXIBLE_EFFORT = 2.0, 1.5  # wider bands and more ports take a larger basis
_DIRECT_SECONDS_PER_FREQUENCY = 3.5
_JUDGING_SWEEPS = 28  # of one design on the working mesh, from its response to its figures
_SPLINE_EVALUATIONS, _FITTED_EFFORT = 100, 0.3  # they converge, most of them on one scenario
REFINED_SWEEPS = 3

_MEMORY_MARGIN, _TIME_MARGIN = 1.25, 3  # a cluster's cores may be slower than those measured


def memory_mb(settings: Settings, solvers: float, cells: float) -> int:
    return math.ceil(_MEMORY_MARGIN * (_START_MB + _SOLVER_MB * solvers * _size(settings, cells)))


def seconds(settings: Settings, sweeps: float, cells: float) -> float:
    """The time of so many sweeps of the band, on one core."""
    sweep = _SWEEP_SECONDS * (_ROBUST_EFFORT if settings.objective.robust else 1)
    sweep *= _FLEXIBLE_EFFORT if is_flexible(settings) else 1
    if settings.solver.method == "direct":
        sweep = _DIRECT_SECONDS_PER_FREQUENCY * settings.frequencies.optimization
    return sweeps * sweep * _size(settings, cells) ** _TIME_EXPONENT


def minutes_to_ask_for(work_seconds: float) -> int:
    return math.ceil(_TIME_MARGIN * (_START_SECONDS + work_seconds) / 60)


def _size(settings: Settings, cells: float) -> float:
    """The cost of a mesh, over that of the paper's."""
    return (_ANNULAR_SHARE if settings.geometry.layout == "annular" else 1) * cells / _PAPER_CELLS


def cells_at(settings: Settings, size_mm: float) -> float:
    return layout_of(settings).estimated_cells(size_mm * MM)


def working_cells(settings: Settings, design: Design) -> float:
    return cells_at(settings, settings.mesh.size_mm)


def refined_cells(settings: Settings, design: Design) -> float:
    """The cells of the mesh on which a design is checked."""
    cells = working_cells(settings, design)
    finer = refined_cell_count(layout_of(settings), round(cells))
    return max(cells, min(finer, settings.mesh.max_refined_cells))


def shape_count(settings: Settings, design: Design) -> int:
    """How many plugs each evaluation of a design solves."""
    given, robust = settings.tolerances, design.robust and settings.objective.robust
    return 1 + 2 * robust * (bool(given.wall_mm) + bool(given.chamber_mm))


def optimizer_sweeps(settings: Settings, design: Design) -> float:
    if design.objective is None:
        return 0
    sweeps = float(settings.optimizer.max_evaluations)
    if uses_splines(settings, design):
        effort = _FITTED_EFFORT if settings.geometry.layout == "annular" else 1.0
        sweeps = effort * min(sweeps, _SPLINE_EVALUATIONS)
    return sweeps * shape_count(settings, design)


def entrance_sweeps(settings: Settings, design: Design) -> float:
    search = settings.entrance
    return search.search * search.candidates * (search.evaluations + 2)


def entrance_cells(settings: Settings, design: Design) -> float:
    return cells_at(settings, settings.entrance.mesh_size_mm)


def study_seconds(settings: Settings, cores: int) -> float:
    """One case's work spread over the cores, or its slowest design if that takes longer."""
    total = slowest = 0.0
    for design in map(design_named, (BASELINE, *settings.designs)):
        sweeps = optimizer_sweeps(settings, design) + _JUDGING_SWEEPS
        own = seconds(settings, sweeps, working_cells(settings, design))
        own += seconds(settings, REFINED_SWEEPS, refined_cells(settings, design))
        total, slowest = total + own, max(slowest, own / min(cores, shape_count(settings, design)))
    search = seconds(settings, entrance_sweeps(settings, design), entrance_cells(settings, design))
    return search + max(total / cores, slowest)
