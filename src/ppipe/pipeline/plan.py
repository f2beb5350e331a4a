"""The jobs of a study: the files and the settings of each."""

import json
import re
from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ppipe.config.slices import plain_values, take_slice
from ppipe.config.user_files import PATHS
from ppipe.errors import PpipeError
from ppipe.pipeline.code import code_of
from ppipe.pipeline.graph import Result, Step, designs_of, results_named, steps_of
from ppipe.pipeline.kernels import STATE
from ppipe.pipeline.places import Places
from ppipe.pipeline.resources import seconds_to_end
from ppipe.pipeline.sources import Sources
from ppipe.study.cases import Case, Study
from ppipe.study.checking.system_inputs import user_files
from ppipe.study.designs import BASELINE, design_named
from ppipe.study.designs.base import Rating
from ppipe.study.folders import results_folder
from ppipe.study.start import start_files

COMPARE = "compare"  # the one stage that spans the cases


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.results = results_folder(study.settings)
        self.comparison = Step.of(COMPARE, study.cases[0])
        self._sources = Sources(memory=STATE / "digests.json")
        self.steps = cache(self._steps)
        self._places = Places(self.results, study.cases)
        self._values = {case.index: _portable_values(case) for case in study.cases}

    @property
    def folder_pattern(self) -> str:
        return self._places.folder_pattern

    @cached_property
    def targets(self) -> list[str]:
        """Every result, since Snakemake remakes a deleted file only if it is asked for."""
        if self.study.axes:
            compared = dict.fromkeys(self.case_results.values())
            return [*self.outputs(self.comparison).values(), *compared]
        steps = steps_of(self.study.cases[0])
        return [path for step in steps for path in self.outputs(step).values()]

    @property
    def user_files(self) -> list[Path]:
        files = (
            user_files(case.settings) | start_files(case.settings) for case in self.study.cases
        )
        paths = {path for of_case in files for path in of_case.values()}
        return sorted(map(_portable, paths))

    def step(self, name: str, wildcards: Mapping[str, str]) -> Step:
        if name == COMPARE:
            return self.comparison
        if step := self.steps(name).get((wildcards["folder"], wildcards.get("design", ""))):
            return step
        raise PpipeError(f"No case of this study keeps its {name} in {wildcards['folder']}.")

    def inputs(self, step: Step) -> dict[str, str]:
        """By role: other steps' results, and the user's files."""
        if step is self.comparison:
            return self.case_results
        given = {role: str(_portable(path)) for role, path in step.user_files.items()}
        return self.files(step.inputs) | given

    def outputs(self, step: Step, roles: Iterable[str] | None = None) -> dict[str, str]:
        roles = step.outputs if roles is None else roles
        return self.files({role: Result(step, role) for role in roles})

    def settings(self, step: Step) -> str:
        """The step's own slice of the settings, as text whose change reruns it."""
        values = take_slice(self._values[step.index], step.reads)
        if step is self.comparison:  # not sorted: the cases are numbered in the order of the axes
            return json.dumps({**values, "parameters": self.study.axes})
        return json.dumps(values, sort_keys=True, separators=(",", ":"))

    def source(self, step: Step) -> str:
        """The digest of the step's code."""
        return self._sources.digest(code_of(step.name, step.design, step.ignored_code))

    def threads(self, step: Step, cores: int | None) -> int:
        """Designs side by side use cores better than threads do, so a job gets what they leave."""
        wanted = step.value(step.stage.work.threads)
        if cores is None:  # on a cluster
            return wanted
        searches = self.steps("optimize")
        is_start = step.design and design_named(step.design).rating is Rating.START
        if searches and is_start:  # its jobs fill the gaps between the others
            return 1
        return max(1, min(wanted, cores // (len(searches) or len(self.steps(step.name)) or 1)))

    def priority(self, step: Step) -> float:
        return self._seconds_to_end.get((step.name, step.design), 0)

    @cached_property
    def _seconds_to_end(self) -> dict[tuple[str, str], float]:
        return seconds_to_end(self.study.cases[0])

    @cached_property
    def case_results(self) -> dict[str, str]:
        """What a parameter study compares, by `<case>/<design>/<role>`."""
        designs = self.study.settings.designs
        as_built = any(design_named(name).rating is Rating.AS_BUILT for name in designs)
        roles = ["design", "response", "verification"]
        for role, sections in (
            ("tolerances", ["tolerances"]),
            ("part", ["manufacturing", "mounting"]),
            ("system", ["motor", "diaphragm", "load", "system"]),
        ):
            if self._places.varied(sections) or (as_built and role == "system"):
                roles.append(role)
        names = [f"{design}/{role}" for design in (BASELINE, *designs) for role in roles]
        if designs:  # refining is the costliest job, so a baseline gets it only as the result
            names.remove(f"{BASELINE}/verification")
        return {
            f"{case.index}/{name}": path
            for case in self.study.cases
            for name, path in self.files(results_named(Step.of(COMPARE, case), *names)).items()
        }

    def files(self, results: Mapping[str, Result]) -> dict[str, str]:
        return {name: self._places.file(result) for name, result in results.items()}

    def _steps(self, name: str) -> dict[tuple[str, str], Step]:
        """A stage's jobs, by folder and design. Cases that share one agree on all that it reads."""
        steps = (
            Step.of(name, case, design)
            for case in self.study.cases
            for design in designs_of(case.settings)
        )
        return {(self._places.folder(step), step.design): step for step in steps if step.exists}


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
    for section, key in PATHS:
        if path := values[section][key]:
            values[section][key] = str(_portable(Path(path)))
    return values
