"""Where each file of a study goes.

A file's folder is named after the varied settings that the file depends on. Cases that agree on
those share the file, and a study that varies nothing keeps everything in its own folder.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ppipe.config.slices import plain_values
from ppipe.pipeline.graph import Result, Step
from ppipe.study.cases import Case
from ppipe.study.folders import CASES

_NAME_LENGTH = 80


class Places:
    def __init__(self, results: Path, cases: Sequence[Case]) -> None:
        self._results = results
        self._values = {case.index: _flat(plain_values(case.settings)) for case in cases}
        first = self._values[cases[0].index]
        self._varied = [
            key for key in first if any(v[key] != first[key] for v in self._values.values())
        ]
        self._behind: dict[Step, frozenset[str]] = {}
        self._folders: dict[Step, str] = {}

    @property
    def folder_pattern(self) -> str:
        return rf"{re.escape(str(self._results))}(?:/{CASES}/[^/]+)?"

    def varied(self, keys: Iterable[str]) -> list[str]:
        """The varied settings among these sections and dotted keys."""
        named = set(keys)
        return [key for key in self._varied if {key, key.partition(".")[0]} & named]

    def folder(self, step: Step) -> str:
        if step not in self._folders:
            varied = self.varied(self._settings_behind(step)) if self._varied else []
            values = {key: self._values[step.index][key] for key in varied}
            suffix = f"/{CASES}/{_name(values)}" if values else ""
            self._folders[step] = f"{self._results}{suffix}"
        return self._folders[step]

    def file(self, result: Result) -> str:
        step = result.step
        name = step.stage.files[result.role].name.format(design=step.design)
        return f"{self.folder(step)}/{name.removesuffix('/')}"

    def _settings_behind(self, step: Step) -> frozenset[str]:
        """Every setting that a step's outputs depend on, through its inputs too."""
        if step not in self._behind:
            earlier = (self._settings_behind(result.step) for result in step.inputs.values())
            self._behind[step] = frozenset(step.reads).union(*earlier)
        return self._behind[step]


def _flat(values: dict[str, Any]) -> dict[str, Any]:
    return {
        f"{section}.{key}": value
        for section, settings in values.items()
        if isinstance(settings, dict)
        for key, value in settings.items()
    }


def _name(values: dict[str, Any]) -> str:
    """Readable and harmless. The digest keeps names apart that shortening made equal."""
    digest = hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:8]
    words = "-".join(
        f"{key.partition('.')[2]}_{value}".removesuffix(".0") for key, value in values.items()
    )
    return f"{re.sub(r'[^A-Za-z0-9_.-]+', '_', words)[:_NAME_LENGTH]}-{digest}"
