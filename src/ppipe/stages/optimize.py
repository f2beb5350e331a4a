"""Optimize one design, resuming from its checkpoint if it has one."""

from functools import partial

from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.meshes import load_mesh, mesh_dataset
from ppipe.design.optimizers.run import Run
from ppipe.stages.checkpoint import Checkpoint
from ppipe.stages.job import Job
from ppipe.stages.progress import Progress, say
from ppipe.study.designs import design_named
from ppipe.study.earlier_checkpoints import stored_shape
from ppipe.study.inputs import StudyInputs
from ppipe.study.plug_shapes.base import Start
from ppipe.study.shaping import is_smooth
from ppipe.study.tasks import stored_start, task_of


def run(job: Job) -> None:
    budget, checkpoint = job.settings.optimizer.max_evaluations, Checkpoint(job)
    wedge, design = load_mesh(job.inputs["mesh"]), design_named(job.design)
    inputs = StudyInputs.stored(job.inputs)
    start = stored_start(inputs)
    shape_in = partial(stored_shape, settings=job.settings, wedge=wedge, start=start)
    earlier = checkpoint.load(shape_in) if budget else None
    if checkpoint.start is not None:
        start = Start(design_dataset(checkpoint.start), wedge)
    task = task_of(job.settings, wedge, design, inputs, job.threads, start=start)
    if task.offer.notice:
        say(f"{job.design}: {task.offer.notice}")
    total = None if is_smooth(job.settings, design) else budget
    progress = Progress(f"{job.design}: evaluation", total, len(earlier.trials) if earlier else 0)
    error = "ripple" if is_smooth(job.settings, design) else "deviation"

    def on_trial(state: Run) -> None:
        if budget:
            checkpoint.save(state)
            progress.show(len(state.trials), _figures(state, error))

    outcome = task.run(job.settings, earlier, on_trial)
    dataset, own_mesh = task.result(outcome, budget)
    if "own_mesh" in job.outputs:
        job.write("own_mesh", mesh_dataset(own_mesh or wedge), "mesh")
    job.write("design", dataset)
    ending = (
        "used its budget of" if outcome.stop_reason == "budget" else f"{outcome.stop_reason} after"
    )
    say(f"{job.design}: {ending} {dataset.evaluations} evaluations, {_figures(outcome.run, error)}")


def _figures(state: Run, error: str) -> str:
    best, start = state.last_accepted, state.trials[0].objective or 1.0
    objective = f"objective {best.objective:.4g} ({best.objective / start:.3f} of start)"
    return f"{objective}, {error} {best.deviation_db:.2f} dB"
