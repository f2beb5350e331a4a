"""The functions that the rules call for their inputs, parameters and resources."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ppipe.config.slices import plain_values, take_slice
from ppipe.config.user_files import USER_FILES
from ppipe.errors import PpipeError
from ppipe.pipeline import graph
from ppipe.pipeline.commands import rule_function
from ppipe.pipeline.graph import STEPS
from ppipe.pipeline.places import Places
from ppipe.pipeline.resources import estimate
from ppipe.pipeline.sources import Sources
from ppipe.study.cases import Case, Study
from ppipe.study.checking.system_inputs import user_files
from ppipe.study.designs import BASELINE

Wildcards = Mapping[str, str]

_REPORTED = ("design", "response", "verification", "tolerances", "part", "system")


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.results = Path("results", study.settings.study)
        self.source = cache(Sources().digest)
        self._places = Places(self.results, study.cases)
        self._values = {case.index: _portable_values(case) for case in study.cases}
        self._cases_by_folder = cache(self._index_cases)
        self._needs = cache(lambda rule, index: estimate(rule, self._by_index[index].settings))
        self._by_index = {case.index: case for case in study.cases}

    @property
    def folder_pattern(self) -> str:
        return self._places.folder_pattern

    @property
    def targets(self) -> list[str]:
        """Every result, since Snakemake remakes a deleted file only if it is asked for."""
        if self.study.axes:
            return [*self.comparison.values(), *dict.fromkeys(self.case_results().values())]
        reports = (str(self.results / name) for name in ("summary.json", "figures", "report.html"))
        return [*reports, *self.all_results(*graph.DESIGN_ROLES).values()]

    @property
    def comparison(self) -> dict[str, str]:
        suffixes = {"comparison": "nc", "table": "csv", "figure": "png"}
        return {role: f"{self.results}/comparison.{end}" for role, end in suffixes.items()}

    @property
    def user_files(self) -> list[Path]:
        paths = {path for case in self.study.cases for path in user_files(case.settings).values()}
        return sorted(map(_portable, paths))

    def inputs(self, rule: str, *roles: str) -> Callable[[Wildcards], dict[str, str]]:
        """A rule's inputs by role: the results named, and the user's files that it reads."""

        @rule_function
        def inputs(wildcards: Wildcards) -> dict[str, str]:
            case, design = self._job(rule, wildcards)
            wanted = [r for r in roles if r != "entrance" or case.settings.entrance.search]
            files = {role: self._places.file(case, role, design) for role in wanted}
            if read := graph.user_files_read(rule, design):
                given = user_files(case.settings)
                files |= {role: str(_portable(given[role])) for role in read if role in given}
            return files

        return inputs

    def settings(self, rule: str) -> Callable[[Wildcards], str]:
        """The rule's own slice of the settings, as text whose change reruns the rule."""

        @rule_function
        def settings(wildcards: Wildcards) -> str:
            case, design = self._job(rule, wildcards)
            return _json(take_slice(self._values[case.index], graph.settings_read(rule, design)))

        return settings

    def memory(self, rule: str) -> Callable[[Wildcards, int], int]:
        return self._resource(rule, "mem_mb")

    def minutes(self, rule: str) -> Callable[[Wildcards, int], int]:
        return self._resource(rule, "minutes")

    def all_settings(self, wildcards: Wildcards) -> str:
        return _json(self._values[self.study.cases[0].index])

    def all_results(self, *more_roles: str) -> dict[str, str]:
        """What the summary, the figures and the report of a plain study are made from."""
        case = self.study.cases[0]
        return {
            "mesh": self._places.file(case, "mesh", ""),
            f"{BASELINE}/lossless": self._places.file(case, "lossless", BASELINE),
            **self._results_of(case, (*_REPORTED, *more_roles)),
        }

    def parameters(self, wildcards: Wildcards) -> str:
        # Not sorted: the cases are numbered in the order of the axes.
        settings = self.study.settings
        values = {"study": settings.study, "designs": settings.designs}
        return json.dumps({**values, "parameters": self.study.axes})

    def case_results(self) -> dict[str, str]:
        """What a parameter study compares, by `<case>/<design>/<role>`."""
        roles = ["design", "response", "verification"]
        for role, sections in (
            ("tolerances", ["tolerances"]),
            ("part", ["manufacturing"]),
            ("system", ["motor", "load", "system"]),
        ):
            optimized = any(role in case.settings.designs for case in self.study.cases)
            if optimized or self._places.varied(sections):
                roles.append(role)
        return {
            f"{case.index}/{name}": path
            for case in self.study.cases
            for name, path in self._results_of(case, roles).items()
            # Refining is the costliest job, so a baseline gets it only where it is the result.
            if name != f"{BASELINE}/verification" or not case.settings.designs
        }

    def _resource(self, rule: str, name: str) -> Callable[[Wildcards, int], int]:
        @rule_function
        def amount(wildcards: Wildcards, attempt: int) -> int:
            case, _ = self._job(rule, wildcards)
            return attempt * int(getattr(self._needs(rule, case.index), name))

        return amount

    def _results_of(self, case: Case, roles: Iterable[str]) -> dict[str, str]:
        return {
            f"{design}/{role}": self._places.file(case, role, design)
            for design in (BASELINE, *case.settings.designs)
            for role in roles
        }

    def _job(self, rule: str, wildcards: Wildcards) -> tuple[Case, str]:
        design = wildcards.get("design", "")
        if rule not in STEPS:  # it covers the whole study
            return self.study.cases[0], design
        if case := self._cases_by_folder(rule, design).get(wildcards["folder"]):
            return case, design
        raise PpipeError(f"No case of this study keeps its {rule} in {wildcards['folder']}.")

    def _index_cases(self, rule: str, design: str) -> dict[str, Case]:
        """One case for each folder. Any will do: they agree on all that the rule depends on."""
        return {self._places.folder(case, rule, design): case for case in self.study.cases}


def _portable(path: Path) -> Path:
    """Relative where possible, so that moving the working folder reruns nothing."""
    path = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
    if re.search("[{}]|<.*>", str(path)):
        raise PpipeError(
            f"Snakemake reads braces and angle brackets as placeholders. Remove them from {path}."
        )
    return path


def _portable_values(case: Case) -> dict[str, Any]:
    values = plain_values(case.settings)
    for role, path in user_files(case.settings).items():
        section, key = USER_FILES[role]
        values[section][key] = str(_portable(path))
    return values


def _json(values: Mapping[str, Any]) -> str:
    return json.dumps(values, sort_keys=True, separators=(",", ":"))
