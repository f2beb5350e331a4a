"""Optimize one design, resuming from its checkpoint if it has one."""

from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.runs import optimized_dataset
from ppipe.design.optimize import optimize
from ppipe.design.optimizers.run import Run
from ppipe.stages.checkpoint import Checkpoint
from ppipe.stages.job import Job
from ppipe.stages.progress import Progress, say
from ppipe.stages.stage import BYSTANDERS, MESHER, OPTIMIZATION, Stage, Work
from ppipe.study.problems import named_problem

# The checkpoint is no declared output, since Snakemake deletes those before a job.
STAGE = Stage(
    settings=lambda settings, design: (*OPTIMIZATION, "optimizer", *design.reads),
    inputs=("mesh", "start_design", "start_mesh"),
    outputs={"design": "{design}/design.nc"},
    when=lambda settings, design: design.objective is not None,
    work=Work(sweeps=lambda settings, design: settings.optimizer.max_evaluations),
    ignores=(*BYSTANDERS, *MESHER),
)


def run(job: Job) -> None:
    settings, checkpoint = job.settings.optimizer, Checkpoint(job)
    earlier = checkpoint.load()
    problem = named_problem(job.settings, load_mesh(job.inputs["mesh"]), job.design, job.inputs)
    budget = settings.max_evaluations
    progress = Progress(f"{job.design}: evaluation", budget, len(earlier.trials) if earlier else 0)

    def on_trial(state: Run) -> None:
        checkpoint.save(state)
        progress.show(len(state.trials), _figures(state))

    outcome = optimize(problem, settings.method, budget, settings.tolerance, earlier, on_trial)
    phi = problem.level_set(outcome.run.best)
    job.write("design", optimized_dataset(phi, outcome, problem.frequencies))
    ending = (
        "used its budget of" if outcome.stop_reason == "budget" else f"{outcome.stop_reason} after"
    )
    say(f"{job.design}: {ending} {len(outcome.run.trials)} evaluations, {_figures(outcome.run)}")


def _figures(state: Run) -> str:
    best, start = state.last_accepted, state.trials[0].objective or 1.0
    objective = f"objective {best.objective:.4g} ({best.objective / start:.3f} of start)"
    return f"{objective}, deviation {best.deviation_db:.2f} dB"
