"""What a stage declares, as `STAGE` in its module. The workflow follows from these alone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from ppipe.config.settings import Settings
from ppipe.study.designs.base import Design
from ppipe.study.geometry import layout_of
from ppipe.units import MM

_T = TypeVar("_T")
# A value, or a function that gives it. A stage that has no design is asked about the baseline.
Declared: TypeAlias = _T | Callable[[Settings, Design], _T]

# Slices of the settings that several stages read.
EVERYTHING = tuple(Settings.model_fields)
PHYSICS = ("air", "losses", "solver")
BAND = ("frequencies.min_hz", "frequencies.max_hz")
LIMITS = ("manufacturing.min_wall_mm", "manufacturing.min_gap_mm", "manufacturing.taper_mm")
OPTIMIZATION = (*PHYSICS, *BAND, "frequencies.optimization", *LIMITS)
EVALUATION = (*PHYSICS, *BAND, "frequencies.evaluation", "target")

# What the summary, the figures and the page are made from.
RESULTS = (
    "mesh",
    "baseline/lossless",
    *("*/design", "*/response", "*/verification", "*/tolerances", "*/part", "*/system"),
)


def cells_at(settings: Settings, size_mm: float) -> float:
    return layout_of(settings).estimated_cells(size_mm * MM)


def working_cells(settings: Settings, design: Design) -> float:
    return cells_at(settings, settings.mesh.size_mm)


def refined_cells(settings: Settings, design: Design) -> float:
    """Of the mesh on which a design is checked, with every tetrahedron split in eight."""
    cells = working_cells(settings, design)
    return max(cells, min(8 * cells, settings.mesh.max_refined_cells))


def scenario_count(settings: Settings, design: Design) -> int:
    """The nominal part, and each tolerance that is not zero in both directions."""
    return 1 + 2 * sum(map(bool, vars(settings.tolerances).values()))


@dataclass(frozen=True)
class Output:
    """A name under the study's folder. One that ends in / is a folder of any number of files."""

    name: str  # with {design} if each design has its own
    when: Declared[bool] = True


@dataclass(frozen=True)
class Work:
    """The size of a job, from which its threads, memory and time follow."""

    sweeps: Declared[float] = 1  # its time, in sweeps of the band on its mesh
    solvers: Declared[float] = 1  # its memory, in solvers on that mesh; a further thread adds one
    cells: Declared[float] = working_cells
    threads: Declared[int] = 1  # the most that it can use; `Job.threads` is what it gets


@dataclass(frozen=True)
class Stage:
    """An input is named by its role among the outputs of another stage.

    `*/role` is that file of every design, and `baseline/role` that of one. An input that these
    settings do not make is left out. A user's file is an input wherever its setting is read.
    """

    settings: Declared[tuple[str, ...]]  # sections, or dotted keys: all that `run` may read
    outputs: Mapping[str, str | Output]  # by role
    inputs: Declared[tuple[str, ...]] = ()
    when: Declared[bool] = True  # whether these settings and this design have the stage
    work: Work = Work()
    local: bool = False  # too short to be sent to a cluster
    ignores: Declared[tuple[str, ...]] = ()  # modules and packages whose edits do not rerun it

    @property
    def files(self) -> dict[str, Output]:
        return {
            role: Output(file) if isinstance(file, str) else file
            for role, file in self.outputs.items()
        }

    @property
    def per_design(self) -> bool:
        return any("{design}" in file.name for file in self.files.values())


def value_of(declared: Declared[_T], settings: Settings, design: Design) -> _T:
    return declared(settings, design) if callable(declared) else declared
