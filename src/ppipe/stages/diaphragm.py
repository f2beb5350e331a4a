"""Find the shapes in which the diaphragm moves. They do not depend on the plug."""

from ppipe.artifacts.diaphragm import motion_dataset
from ppipe.stages.job import Job
from ppipe.stages.stage import Stage, Work
from ppipe.study.diaphragm import motion_of, motion_settings
from ppipe.study.geometry import driver_of

STAGE = Stage(
    settings=lambda settings, design: motion_settings(settings),
    outputs={"diaphragm": "diaphragm.nc"},
    work=Work(sweeps=0, solvers=0),
    local=True,
)


def run(job: Job) -> None:
    motion = motion_of(job.settings)
    points = driver_of(job.settings).profile.at(motion.arcs)
    job.write("diaphragm", motion_dataset(motion, points, job.settings.diaphragm.material))
