"""The functions in a rule's directives. Each finds its job's case from the wildcards."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ppipe.pipeline import resources
from ppipe.pipeline.allocation import Allocation, Work
from ppipe.pipeline.commands import by_role, role_arguments
from ppipe.pipeline.plan import Plan, portable
from ppipe.pipeline.site import TURN
from ppipe.pipeline.steps import Need, Rule, Stated, Step
from ppipe.study.start import start_files

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Jobs:
    """The jobs of one rule: one for each of `designs`, in the cases for which `when` holds."""

    def __init__(
        self,
        plan: Plan,
        allocation: Allocation,
        name: str,
        designs: Sequence[str] = ("",),
        when: Stated[bool] = True,
    ) -> None:
        self._plan, self._allocation = plan, allocation
        self._rule = plan.rules[name] = Rule(name, designs, when)
        self._work = allocation.work[name] = Work()
        self.design_pattern = "|".join(designs) or "(?!)"

    def needs(
        self,
        name: str,
        made_by: str | tuple[str, ...],
        of: Sequence[str] | None = None,
        when: Stated[bool] = True,
    ) -> Callable[..., str | list[str]]:
        """An input, in the folder where this job's case has it. `of` makes it a list, by design."""
        need = Need(name, (made_by,) if isinstance(made_by, str) else made_by, of, when)
        self._rule.needs.append(need)

        def paths(step: Step) -> str | list[str]:
            found = [self._plan.file(maker, name) for maker in self._plan.makers(step, need)]
            return found[0] if found and of is None else found

        return self._for_each(paths)

    def start(self, role: str) -> Callable[..., str | list[str]]:
        """An input: the stored design or mesh that `optimizer.start` names, if it names one."""

        def path(step: Step) -> str | list[str]:
            files = start_files(step.case.settings)
            return str(portable(files[role])) if files else []

        return self._for_each(path)

    @property
    def user_files(self) -> Callable[..., dict[str, str]]:
        """Inputs to unpack: the user's files that this rule's settings name."""
        return self._for_each(
            lambda step: {r: str(portable(p)) for r, p in step.user_files.items()}
        )

    def settings(self, *keys: Stated[str | Sequence[str]]) -> Callable[..., str]:
        """A parameter: these sections and dotted keys, which are all that the stage may read."""
        self._rule.reads = keys
        return self._for_each(self._plan.settings)

    def files(
        self, when: Stated[bool] | dict[str, Stated[bool]] = True, **optional: str
    ) -> Callable[..., list[str]]:
        """A parameter: the job's files by role.

        Snakemake knows only of outputs that all of a rule's jobs have. So `optional` names those
        that a job makes `when` its case has them, and otherwise removes. `when` may differ by role.
        """
        conditions = when if isinstance(when, dict) else dict.fromkeys(optional, when)

        def arguments(wildcards: Any, input: Any, output: Any) -> list[str]:
            made, rest = by_role(wildcards, input, output), optional.keys() - output.keys()
            paths = {role: optional[role].format(**wildcards) for role in sorted(rest)}
            wanted = {r: p for r, p in paths.items() if self._step(wildcards).value(conditions[r])}
            stale = {role: path for role, path in paths.items() if role not in wanted}
            made += role_arguments("--output", wanted)[1:]
            return made + role_arguments("--remove", stale) * bool(stale)

        return _prepared(arguments)

    def always(self, condition: Stated[bool]) -> bool:
        """Whether it holds for all of this rule's jobs."""
        steps = (step for case in self._plan.study.cases for step in Step.all_of(self._rule, case))
        return all(step.value(condition) for step in steps)

    def threads(self, most: Stated[int]) -> Callable[..., int]:
        self._work.threads = most
        return self._for_each(self._allocation.threads)

    def memory(
        self, solvers: Stated[float] = 1, cells: Stated[float] = resources.working_cells
    ) -> Callable[..., int]:
        """The MB of so many solvers on so many cells. A further thread adds one."""

        def memory_mb(wildcards: Any, threads: int, attempt: int) -> int:
            step = self._step(wildcards)
            count = step.value(solvers) + threads - 1
            estimate = resources.memory_mb(step.case.settings, count, step.value(cells))
            return self._allocation.memory_mb(attempt * estimate)

        return _prepared(memory_mb)

    def minutes(
        self, sweeps: Stated[float] = 1, cells: Stated[float] = resources.working_cells
    ) -> Callable[..., int]:
        """The time to allow for so many sweeps of the band on so many cells."""
        self._work.sweeps, self._work.cells = sweeps, cells

        def runtime(wildcards: Any, attempt: int) -> int:
            estimate = resources.minutes_to_ask_for(self._work.seconds(self._step(wildcards)))
            return self._allocation.minutes(attempt * estimate)

        return _prepared(runtime)

    @property
    def group(self) -> Callable[..., str | None]:
        """On a cluster, a case's short jobs go in one submission."""
        self._work.groups = True
        return self._for_each(self._allocation.group)

    @property
    def in_turn(self) -> dict[str, Callable[..., int | None]]:
        """Resources with which the jobs of a group take turns, so that it asks for one CPU."""
        return {
            TURN: self._for_each(lambda step: 1 if self._allocation.is_grouped(step) else None),
            "cpus_per_task": self._for_each(self._allocation.cpus_per_task),
        }

    def _step(self, wildcards: Any) -> Step:
        return self._plan.job(self._rule.name, wildcards)

    def _for_each(self, function: Callable[[Step], Any]) -> Callable[..., Any]:
        return _prepared(lambda wildcards: function(self._step(wildcards)))


def _prepared(function: _Function) -> _Function:
    """A function that knows its signature, which is otherwise worked out again for every job."""
    vars(function)["__signature__"] = inspect.signature(function)
    return function
