"""Sweep the baseline without losses, to show what they change."""

from ppipe.stages import response
from ppipe.stages.job import Job
from ppipe.stages.stage import EVALUATION, Stage, Work

STAGE = Stage(
    settings=EVALUATION,
    inputs=("mesh", "design"),
    outputs={"lossless": "{design}/response_lossless.nc"},
    when=lambda settings, design: design.objective is None,
    work=Work(sweeps=3),
)


def run(job: Job) -> None:
    response.run(job)
