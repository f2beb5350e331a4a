"""The jobs of a study and what each depends on, as the stages declare it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TypeVar

from ppipe.config.settings import Settings
from ppipe.config.user_files import USER_FILES
from ppipe.pipeline.declarations import declared_stages
from ppipe.stages.bystanders import READERS
from ppipe.stages.stage import Declared, Stage, value_of
from ppipe.study.cases import Case
from ppipe.study.checking.system_inputs import user_files
from ppipe.study.designs import BASELINE, design_named
from ppipe.study.start import START_ROLES, start_files

_T = TypeVar("_T")


@dataclass(frozen=True)
class Step:
    """One stage in one case, for one design if each has its own."""

    name: str
    design: str
    index: int
    settings: Settings = field(compare=False)

    @classmethod
    def of(cls, name: str, case: "Case | Step", design: str = "") -> "Step":
        per_design = declared_stages()[name].per_design
        return cls(name, (design or BASELINE) if per_design else "", case.index, case.settings)

    @property
    def stage(self) -> Stage:
        return declared_stages()[self.name]

    def value(self, declared: Declared[_T]) -> _T:
        return value_of(declared, self.settings, design_named(self.design or BASELINE))

    @property
    def exists(self) -> bool:
        return self.value(self.stage.when)

    @property
    def reads(self) -> tuple[str, ...]:
        return self.value(self.stage.settings)

    @property
    def outputs(self) -> list[str]:
        return [role for role, file in self.stage.files.items() if self.value(file.when)]

    @property
    def inputs(self) -> dict[str, "Result"]:
        return results_named(self, *self.value(self.stage.inputs))

    @property
    def user_files(self) -> dict[str, Path]:
        """Those whose settings it reads, and the stored design that it starts from."""
        read, starts = set(self.reads), set(START_ROLES) & set(self.value(self.stage.inputs))
        return (start_files(self.settings) if starts else {}) | {
            role: path
            for role, path in user_files(self.settings).items()
            if {USER_FILES[role][0], ".".join(USER_FILES[role])} & read
        }

    @property
    def ignored_code(self) -> list[str]:
        readers = READERS if USER_FILES.keys() & self.user_files else ()
        return [name for name in self.value(self.stage.ignores) if name not in readers]


@dataclass(frozen=True)
class Result:
    step: Step
    role: str


def designs_of(settings: Settings) -> tuple[str, ...]:
    return (BASELINE, *settings.designs)


def steps_of(case: Case) -> Iterator[Step]:
    for name, stage in declared_stages().items():
        designs = designs_of(case.settings) if stage.per_design else ("",)
        yield from (step for design in designs if (step := Step.of(name, case, design)).exists)


def results_named(reader: Step, *names: str) -> dict[str, Result]:
    """The results that these inputs of a step mean, as far as its settings make them."""
    found = {}
    for name in names:
        owner, _, role = name.rpartition("/")
        for design in designs_of(reader.settings) if owner == "*" else (owner or reader.design,):
            for step in (Step.of(maker, reader, design) for maker in _makers(role)):
                if step.exists and step.value(step.stage.files[role].when):
                    found[f"{design}/{role}" if owner else role] = Result(step, role)
    return found


@cache
def _makers(role: str) -> list[str]:
    """There are none for a user's file."""
    makers = [name for name, stage in declared_stages().items() if role in stage.outputs]
    if not makers and role not in (*USER_FILES, *START_ROLES):
        raise LookupError(f"No stage declares an output with the role {role!r}")
    return makers
