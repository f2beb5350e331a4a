"""Solve the horn as a sound field, once for every plug with this exit."""

from ppipe.artifacts.horn import horn_dataset
from ppipe.stages.job import Job
from ppipe.stages.stage import Stage, Work
from ppipe.study.load import HORN_SETTINGS, horn_region, horn_wall, is_field, solve_throat

# Measured: time and memory are those of a plug's sweeps on about so many cells.
_CELLS_PER_RESONANCE, _SWEEPS_PER_RESONANCE = 200, 1 / 100

STAGE = Stage(
    settings=HORN_SETTINGS,
    outputs={"horn": "horn.nc"},
    when=lambda settings, design: is_field(settings),
    work=Work(
        sweeps=lambda settings, design: _SWEEPS_PER_RESONANCE * horn_region(settings).resonances,
        cells=lambda settings, design: _CELLS_PER_RESONANCE * horn_region(settings).resonances,
    ),
)


def run(job: Job) -> None:
    job.write("horn", horn_dataset(solve_throat(job.settings), horn_wall(job.settings)))
