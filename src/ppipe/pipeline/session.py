"""The Snakefile's view of one run: its study, where its stages run, and its hooks."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from snakemake.logging import logger
from snakemake.settings.types import DeploymentMethod
from snakemake.shell import shell

from ppipe.config.reading.yaml_file import read_study_file
from ppipe.errors import PpipeError
from ppipe.pipeline import commands, runtimes
from ppipe.pipeline.console import restyle_console
from ppipe.pipeline.locks import lock_study
from ppipe.pipeline.plan import Plan
from ppipe.pipeline.rules import stage_rules
from ppipe.study.cases import Study, expand
from ppipe.study.checking.validation import merge

# The key under which `ppipe run` hands over a study that it has read and checked.
HANDOVER = "ppipe_run"


class Session:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        handover = workflow.config.get(HANDOVER)
        if handover and handover["console"] and workflow.is_main_process:
            restyle_console(handover["console"])
        with _without_traceback():
            if handover:
                study = expand(handover["study"], Path(handover["folder"]))
            else:
                study = _read_configfiles(workflow)
            self.plan = Plan(study)
            self._runtime = _runtime(workflow, self.plan)
            self.stages = stage_rules(workflow, self.plan, self._runtime)
        self.shell_prefix = self._runtime.shell_prefix

    def start(self) -> None:
        with _without_traceback():
            if not self._workflow.local_exec:
                for path in (Path.cwd(), *self._workflow.configfiles):
                    commands.refuse_unsafe_path(path, "A cluster job")
            lock_study(self.plan.results)
        self._runtime.prepare()
        self._workflow.scheduler.keepgoing = True  # a failed case must not stop the others
        if HANDOVER in self._workflow.config:
            # Snakemake would let the running jobs finish. Local ones end with this process, and
            # an interrupt makes it cancel those on a cluster.
            local = self._workflow.local_exec
            signal.signal(signal.SIGTERM, signal.SIG_DFL if local else signal.default_int_handler)

    def compare_finished_cases(self) -> None:
        """Snakemake skips a rule that lacks an input, but a failed case must not hide the rest."""
        plan = self.plan
        unfinished = {str(path) for job in self._workflow.dag.needrun_jobs() for path in job.output}
        results = plan.case_results if plan.study.axes else {}
        failed = {name.rpartition("/")[0] for name, path in results.items() if path in unfinished}
        finished = {
            name: path for name, path in results.items() if name.rpartition("/")[0] not in failed
        }
        if finished and failed:
            params = SimpleNamespace(
                settings=plan.settings(plan.comparison),
                source=plan.source("compare"),
                files=commands.file_arguments("", finished, plan.outputs(plan.comparison), {}),
            )
            log = plan.results / "logs" / "compare.log"
            log.parent.mkdir(exist_ok=True)
            shell(self.stages["compare"].command, params=params, threads=1, log=str(log))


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


def _runtime(workflow: Any, plan: Plan) -> runtimes.Runtime:
    if DeploymentMethod.APPTAINER in workflow.deployment_settings.deployment_method:
        return runtimes.apptainer()
    # A profile names its engine as a default resource, because `--config` would replace a config.
    defaults = workflow.resource_settings.default_resources
    for assignment in defaults.args if defaults else ():
        name, _, engine = assignment.partition("=")
        if name == "container_engine":
            return runtimes.container_engine(engine.strip("'\""), plan.results, plan.user_files)
    return runtimes.native()


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except PpipeError as error:
        sys.exit(f"Error: {error}")
