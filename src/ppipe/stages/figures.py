"""Stage `figures`: the paper's figures and ours, as a folder of PNG and PDF files."""

from ppipe.artifacts.atomic import atomic_path
from ppipe.report.figures.gallery import save_figures
from ppipe.report.loading import load_results
from ppipe.stages.job import Job
from ppipe.stages.stage import EVERYTHING, RESULTS, Stage, Work

# No figure shows these, so the figures are drawn while they are still being made.
_SHOWN = tuple(role for role in RESULTS if role not in ("*/verification", "*/part"))
STAGE = Stage(
    settings=EVERYTHING, inputs=_SHOWN, outputs={"figures": "figures/"}, work=Work(sweeps=10)
)


def run(job: Job) -> None:
    study = load_results(job.settings, job.inputs)
    with atomic_path(job.outputs["figures"]) as folder:
        folder.mkdir()
        save_figures(study, folder)
