"""The Snakefile's view of one run: its study, where its stages run, and its hooks."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from snakemake.logging import logger
from snakemake.settings.types import DeploymentMethod
from snakemake.shell import shell

from ppipe.artifacts.atomic import write_text
from ppipe.config.reading.yaml_file import read_study_file
from ppipe.errors import PpipeError
from ppipe.pipeline import commands, fork_server, keeping, profiles, runtimes
from ppipe.pipeline.console import say
from ppipe.pipeline.locks import lock_study
from ppipe.pipeline.plan import COMPARE, Plan
from ppipe.pipeline.rules import stage_rules
from ppipe.study.cases import Study, expand
from ppipe.study.checking.validation import merge

# The key under which `ppipe run` hands over a study that it has read and checked.
HANDOVER = "ppipe_run"


class Session:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        handover = workflow.config.get(HANDOVER)
        with _without_traceback():
            if handover:
                study = expand(handover["study"], Path(handover["folder"]))
            else:
                study = _read_configfiles(workflow)
            keeping.copy_own_starts(study.cases)
            self.plan = Plan(study)
            named = handover["profiles"] if handover else profiles.profiles_in(sys.argv[1:])
            self._runtime = _runtime(workflow, self.plan, named)
            self.stages = stage_rules(workflow, self.plan, self._runtime)
        self._kept: str | None = None
        self.shell_prefix = self._runtime.shell_prefix

    def start(self) -> None:
        with _without_traceback():
            if not self._workflow.local_exec:
                for path in (Path.cwd(), *self._workflow.configfiles):
                    commands.refuse_unsafe_path(path, "A cluster job")
            lock_study(self.plan.results)
            if not self._workflow.touch:
                self._kept = keeping.keep_earlier_designs(self.plan, self._unfinished())
                keeping.drop_unused_starts(self.plan)
            if self.plan.study.axes:
                self._list_for_comparison(self.plan.case_results)
        self.say_what_is_kept()
        self._runtime.prepare()
        self._workflow.scheduler.keepgoing = True  # a failed case must not stop the others
        if HANDOVER in self._workflow.config:
            # Snakemake would let the running jobs finish. Local ones end with this process, and
            # an interrupt makes it cancel those on a cluster.
            local = self._workflow.local_exec
            signal.signal(signal.SIGTERM, signal.SIG_DFL if local else signal.default_int_handler)

    def say_what_is_kept(self) -> None:
        if self._kept:
            say(self._kept)

    def compare_finished_cases(self) -> None:
        """Snakemake skips a rule that lacks an input, but a failed case must not hide the rest."""
        plan, unfinished = self.plan, set(map(str, self._unfinished()))
        if unfinished.isdisjoint(plan.outputs(plan.comparison).values()):
            return
        results = plan.case_results
        failed = {name.rpartition("/")[0] for name, path in results.items() if path in unfinished}
        finished = {
            name: path for name, path in results.items() if name.rpartition("/")[0] not in failed
        }
        if finished and failed:
            self._list_for_comparison(finished)
            job = next(job for job in self._workflow.dag.jobs if job.rule.name == COMPARE)
            Path(job.log[0]).parent.mkdir(exist_ok=True)
            deployment = self._workflow.deployment_settings
            shell(
                self.stages[COMPARE].command,
                params=job.params,
                threads=1,
                log=job.log,
                container_img=job.container_img_path if _uses_apptainer(self._workflow) else None,
                singularity_args=deployment.apptainer_args,
            )

    def _unfinished(self) -> set[Path]:
        return {Path(path) for job in self._workflow.dag.needrun_jobs() for path in job.output}

    def _list_for_comparison(self, results: dict[str, str]) -> None:
        arguments = commands.file_arguments(
            "", results, self.plan.outputs(self.plan.comparison), {}
        )
        write_text(self.plan.results / commands.COMPARISON_ARGUMENTS, "\n".join(arguments))


def _read_configfiles(workflow: Any) -> Study:
    """Read the files again, because Snakemake's own reader drops duplicate keys silently."""
    paths = [Path(path) for path in workflow.overwrite_configfiles]
    raw: dict[str, Any] = read_study_file(paths[0]) if paths else {}
    for values in (*map(read_study_file, paths[1:]), dict(workflow.config_settings.config or {})):
        raw = merge(raw, values)
    study = expand(raw, paths[-1].parent, str(paths[-1])) if paths else expand(raw, Path.cwd())
    if workflow.is_main_process:
        for warning in study.warnings:
            logger.warning(f"Warning: {warning}")
    return study


def _uses_apptainer(workflow: Any) -> bool:
    return DeploymentMethod.APPTAINER in workflow.deployment_settings.deployment_method


def _runtime(workflow: Any, plan: Plan, named_profiles: list[str]) -> runtimes.Runtime:
    if _uses_apptainer(workflow):
        return runtimes.apptainer()
    defaults = workflow.resource_settings.default_resources
    if engine := profiles.container_engine(defaults, named_profiles):
        return runtimes.container_engine(engine, plan.results, plan.user_files)
    # A cluster's job reads this Snakefile too, but runs no hooks and has one stage to run.
    local = workflow.is_main_process and workflow.local_exec
    return runtimes.forking() if local and fork_server.AVAILABLE else runtimes.native()


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except PpipeError as error:
        sys.exit(f"Error: {error}")
