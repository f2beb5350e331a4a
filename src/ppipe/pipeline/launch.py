"""`ppipe run`: start Snakemake on the packaged Snakefile, with options that survive faults."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from snakemake.cli import args_to_api, parse_args, parse_config, parse_quietness
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from ppipe.artifacts.atomic import write_text
from ppipe.errors import PpipeError
from ppipe.pipeline import console, machine
from ppipe.pipeline.kernels import STATE
from ppipe.pipeline.profiles import ROOT, profile_path, profiles_in
from ppipe.pipeline.session import HANDOVER

_OPTIONS = (
    "--nolock",  # the workflow holds a lock of its own, which ends with the process
    "--rerun-incomplete",
    "--scheduler=greedy",
    "--max-checksum-file-size=500MB",  # a large mesh that was only touched reruns nothing
)
_MOST_CASES_LISTED = 10
# With one of these, Snakemake's own output is what was asked for.
_INSPECTIONS = (
    *("dryrun", "report", "lint", "dag", "rulegraph", "filegraph", "d3dag", "summary"),
    *("detailed_summary", "list_rules", "list_target_rules", "list_changes", "list_untracked"),
    *("unlock", "touch", "cleanup_metadata", "delete_all_output", "archive"),
)
_SELECTIONS = ("until", "omit_from", "allowed_rules", "batch")


class Launch:
    """Snakemake's command line for one run."""

    def __init__(self, options: Sequence[str], profiles: Sequence[str], cores: str | None) -> None:
        arguments = [*options, *_OPTIONS, f"--snakefile={ROOT / 'Snakefile'}"]
        arguments += [f"--profile={profile_path(name)}" for name in profiles]
        self._profiles = profiles_in(arguments)
        if cores:
            arguments.append(f"--cores={machine.usable_cores() if cores == 'all' else cores}")
        try:
            self._parser, self._args = parse_args(arguments)
            self.overrides: dict[str, Any] = parse_config(self._args.config)
        except Exception as error:  # Snakemake raises several kinds for a bad option or profile
            raise PpipeError(str(error)) from None
        if self._args.configfile:
            raise PpipeError("Give the study file as `ppipe run FILE`, without --configfile.")
        self.computes = not any(getattr(self._args, name, None) for name in _INSPECTIONS)
        narrowed = any(getattr(self._args, name) for name in _SELECTIONS)
        self.whole_study = not narrowed and set(self._args.targets) <= {"all"}

    def run(self, study: Mapping[str, Any], folder: Path, cases: int) -> bool:
        """Whether Snakemake succeeded. It runs in this process, so that a kill ends both."""
        args = self._args
        if args.directory:
            raise PpipeError("Results go under the working folder: change to it, not --directory.")
        handover = {"study": study, "folder": str(folder), "profiles": self._profiles}
        args.configfile, args.config = [_freeze(handover)], None
        if args.executor in (None, "local"):
            self._fit_to_machine()
        brief = self._choose_console(cases)
        succeeded = bool(args_to_api(args, self._parser))
        if brief and succeeded and not console.LogHandler.found_jobs:
            console.say("Everything is up to date.")
        return succeeded

    def _fit_to_machine(self) -> None:
        args = self._args
        args.cores = args.cores or args.jobs or machine.usable_cores()
        limits = {name: limit.value for name, limit in (args.resources or {}).items()}
        if not {"mem", "mem_mb", "mem_mib"} & set(limits):  # jobs side by side must fit together
            args.resources = {**limits, "mem_mb": machine.usable_memory_mb()}
        args.max_jobs_per_timespan = None  # its timer would hold the process for a last second

    def _choose_console(self, cases: int) -> bool:
        """Whether ours takes the place of Snakemake's."""
        args = self._args
        if args.verbose or args.printshellcmds or args.quiet is not None or args.logger:
            return False
        if args.dryrun and cases > _MOST_CASES_LISTED:
            args.quiet = parse_quietness([])  # skips listing the jobs
        elif not self.computes:
            return False
        LoggerPluginRegistry().register_plugin("ppipe", console)
        args.logger = ["ppipe"]
        return True


def _freeze(handover: Mapping[str, Any]) -> Path:
    """Cluster jobs read the settings again, so they get a copy that later edits cannot change."""
    text = json.dumps({HANDOVER: handover}, default=str)
    path = STATE / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
    if not path.exists():
        write_text(path, text)
    return path
