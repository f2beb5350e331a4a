"""A Snakemake logger plugin: one line a finished job. Snakemake's log file keeps every message."""

import logging
import sys
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent


class LogHandler(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False
    found_jobs = False  # on the class, since Snakemake keeps the instance to itself

    def __post_init__(self) -> None:
        LogHandler.found_jobs = False
        self._titles: dict[int, str] = {}
        self._failed: set[int] = set()
        self._last_finished = ""

    def emit(self, record: logging.LogRecord) -> None:
        fields: dict[str, Any] = vars(record)
        match fields.get("event"):
            case LogEvent.RUN_INFO:
                if self.common_settings.dryrun and not self.found_jobs:
                    print(record.getMessage())  # the number of jobs for each rule
                LogHandler.found_jobs = True
            case LogEvent.JOB_INFO:
                self._titles[fields["jobid"]] = _title(fields["rule_name"], fields["wildcards"])
                self._failed.discard(fields["jobid"])
            case LogEvent.JOB_FINISHED:
                self._last_finished = self._titles.get(fields["job_id"], "")
            case LogEvent.PROGRESS:
                say(f"[{fields['done']}/{fields['total']}] {self._last_finished}")
            case LogEvent.JOB_ERROR:
                self._report_failure(fields)
            case _ if record.levelno >= logging.WARNING and not self._is_echo(record):
                say(record.getMessage())

    def _report_failure(self, job: dict[str, Any]) -> None:
        if job["jobid"] not in self._failed:
            self._failed.add(job["jobid"])
            title = self._titles.get(job["jobid"], job["rule_name"])
            say(f"Failed: {title}. See {' and '.join(job['log'])}")
            if job.get("rule_msg"):  # a scheduler's reason, such as a timeout
                say(job["rule_msg"].strip())

    def _is_echo(self, record: logging.LogRecord) -> bool:
        """Snakemake reports a failed job again as its command's error, and then as the run's."""
        exception = vars(record).get("exception")
        if exception == "RuleException":
            return self.found_jobs
        general = record.levelno >= logging.ERROR and exception in (None, "WorkflowError")
        return general and bool(self._failed)


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _title(rule: str, wildcards: dict[str, str]) -> str:
    folder, design = Path(wildcards.get("folder", "")), wildcards.get("design")
    case = f"({folder.name})" if len(folder.parts) > 2 else ""
    return " ".join(filter(None, (rule, design if design != rule else "", case)))
