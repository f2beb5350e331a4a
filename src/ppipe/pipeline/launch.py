"""`ppipe run`: start Snakemake on the packaged Snakefile, with options that survive faults."""

import hashlib
import json
import os
import runpy
import sys
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ppipe.artifacts.atomic import write_text
from ppipe.errors import PpipeError
from ppipe.pipeline import console, machine, site
from ppipe.pipeline.kernels import STATE
from ppipe.pipeline.options import (
    DEFAULT_PROFILE,
    ROOT,
    Options,
    profile_arguments,
    profile_path,
    without_lists,
)
from ppipe.pipeline.session import HANDOVER, JOB_PREFIX, Session
from ppipe.study.cases import Study

_MOST_CASES_LISTED = 10
_PREFIX_LENGTH = 30  # of a user's own part of a job's name; Snakemake allows 50 in all


class Launch:
    """Snakemake's command line for one run."""

    def __init__(self, options: Sequence[str], profiles: Sequence[str], cores: str | None) -> None:
        # The workflow's default profile is spelt out, since Snakemake would announce it.
        arguments = [
            f"--snakefile={ROOT / 'Snakefile'}",
            *profile_arguments(ROOT / DEFAULT_PROFILE),
        ]
        arguments += [] if DEFAULT_PROFILE.exists() else ["--workflow-profile=none"]
        arguments += [f"--profile={profile_path(name)}" for name in profiles]
        if cores:
            arguments.append(f"--cores={machine.usable_cores() if cores == 'all' else cores}")
        self.options = Options([*arguments, *options])
        self._arguments = without_lists([*arguments, *options])
        if self.options.given.configfile:
            raise PpipeError("Give the study file as `ppipe run FILE`, without --configfile.")
        if self.options.given.directory:
            raise PpipeError("Results go under the working folder: change to it, not --directory.")

    def run(self, raw: Mapping[str, Any], folder: Path, study: Study) -> bool:
        """Whether Snakemake succeeded. It runs in this process, so that a kill ends both."""
        Session.checked, Session.makes_all = study, False
        os.environ.pop(site.VARIABLE, None)  # a job of another run may have started this one
        frozen = _freeze({"study": raw, "folder": str(folder)})
        output, last = self._console(len(study.cases)), self._name_of_jobs()
        arguments = [*self._limits(), *output, f"--configfile={frozen}", *self._arguments]
        end = arguments.index("--") if "--" in arguments else len(arguments)
        succeeded = _snakemake([*arguments[:end], *last, *arguments[end:]])
        if succeeded and output and not console.LogHandler.found_jobs:
            console.say("Everything is up to date.")
        return succeeded

    @property
    def made_all(self) -> bool:
        """Whether the whole study was asked for, and not only some of its files."""
        return Session.makes_all

    def _limits(self) -> list[str]:
        given, limits, arguments = self.options.given, self.options.resources, []
        if self.options.cluster:
            limits = {site.TURN: "1"} | limits
        else:
            if not (given.cores or given.jobs):
                arguments.append(f"--cores={machine.usable_cores()}")
            if not {"mem", "mem_mb", "mem_mib"} & set(limits):  # jobs side by side must fit
                limits["mem_mb"] = str(machine.usable_memory_mb())
        return ["--resources", *(f"{name}={limit}" for name, limit in limits.items()), *arguments]

    def _name_of_jobs(self) -> list[str]:
        """On Slurm, a name by which this run's jobs can be found and cancelled."""
        if self.options.given.executor != "slurm":
            return []
        own = (self.options.given.slurm_jobname_prefix or "")[:_PREFIX_LENGTH]
        return [f"--slurm-jobname-prefix={own}{'-' * bool(own)}{JOB_PREFIX}{os.urandom(4).hex()}"]

    def _console(self, cases: int) -> list[str]:
        """The options with which ours takes the place of Snakemake's, where it does."""
        given = self.options.given
        if given.verbose or given.quiet is not None or given.logger:
            return []
        if given.dry_run and cases > _MOST_CASES_LISTED:
            return ["--quiet", "--logger=ppipe"]  # skips listing the jobs
        return ["--logger=ppipe"] if self.options.computes else []


def _snakemake(arguments: Sequence[str]) -> bool:
    """Run `python -m snakemake`, in this process."""
    own, sys.argv = sys.argv, ["snakemake", *arguments]
    threads = set(threading.enumerate())
    try:
        runpy.run_module("snakemake", run_name="__main__")
    except SystemExit as ending:
        if isinstance(ending.code, str):
            raise PpipeError(ending.code.removeprefix("Error: ")) from None
        return not ending.code
    finally:
        sys.argv = own
        # Its scheduler leaves timers behind, for which Python would wait a second before it exits.
        for thread in set(threading.enumerate()) - threads:
            if isinstance(thread, threading.Timer):
                thread.cancel()
    return True


def _freeze(handover: Mapping[str, Any]) -> Path:
    """Cluster jobs read the settings again, so they get a copy that later edits cannot change."""
    text = json.dumps({HANDOVER: handover}, default=str)
    path = STATE / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
    if not path.exists():
        write_text(path, text)
    return path
