"""A stage's declaration as the directives of its Snakemake rule."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from snakemake.io import directory, unpack

from ppipe.pipeline import resources
from ppipe.pipeline.commands import file_arguments, stage_command
from ppipe.pipeline.declarations import declared_stages
from ppipe.pipeline.plan import Plan
from ppipe.pipeline.runtimes import Runtime

Wildcards = Mapping[str, str]
_Function = TypeVar("_Function", bound=Callable[..., Any])


class StageRule:
    def __init__(self, name: str, plan: Plan, runtime: Runtime) -> None:
        self._name, self._plan, self._runtime = name, plan, runtime
        self._stage = declared_stages()[name]
        self._steps = plan.steps(name).values()

    @property
    def inputs(self) -> Any:
        plan, name = self._plan, self._name
        return unpack(_prepared(lambda wildcards: plan.inputs(plan.step(name, wildcards))))

    @property
    def outputs(self) -> list[str]:
        """A rule's jobs all have the same, so Snakemake is not told of those that some lack."""
        return [
            self.output(role)
            for role, file in self._stage.files.items()
            if all(step.value(file.when) for step in self._steps)
        ]

    def output(self, role: str) -> str:
        name = f"{{folder}}/{self._stage.files[role].name}"
        return directory(name.removesuffix("/")) if name.endswith("/") else name

    @property
    def command(self) -> str:
        return stage_command(self._name, self._plan.results, self._runtime.image)

    def directives(self, workflow: Any) -> list[Callable[[Any], Any]]:
        """Those that every rule has, in the form into which Snakemake translates a Snakefile."""
        plan, name = self._plan, self._name
        job = f"{name}_{{design}}" if self._stage.per_design else name
        designs = "|".join(sorted({step.design for step in self._steps})) or "(?!)"

        def settings(wildcards: Wildcards) -> str:
            return plan.settings(plan.step(name, wildcards))

        def files(wildcards: Wildcards) -> list[str]:
            step = plan.step(name, wildcards)
            unmade = plan.outputs(step, (r for r in step.stage.outputs if r not in step.outputs))
            return file_arguments(step.design, plan.inputs(step), plan.outputs(step), unmade)

        def threads(wildcards: Wildcards) -> int:
            return plan.step(name, wildcards).value(self._stage.work.threads)

        def memory(wildcards: Wildcards, threads: int, attempt: int) -> int:
            return attempt * resources.memory_mb(plan.step(name, wildcards), threads)

        def minutes(wildcards: Wildcards, attempt: int) -> int:
            return attempt * resources.minutes(plan.step(name, wildcards))

        return [
            workflow.register_wildcard_constraints(design=designs),
            workflow.params(
                settings=_prepared(settings), source=plan.source(name), files=_prepared(files)
            ),
            workflow.log(f"{{folder}}/logs/{job}.log"),
            workflow.benchmark(f"{{folder}}/benchmarks/{job}.tsv"),
            workflow.threads(_prepared(threads)),
            workflow.resources(mem_mb=_prepared(memory), runtime=_prepared(minutes)),
            workflow.localrule(self._stage.local),
            workflow.container(self._runtime.container),
        ]


def stage_rules(workflow: Any, plan: Plan, runtime: Runtime) -> dict[str, StageRule]:
    """From here on, a rule that is named after a stage gets that stage's directives."""
    rules = {name: StageRule(name, plan, runtime) for name in declared_stages()}
    plain_rule = workflow.rule

    def rule(name: str, **where: Any) -> Callable[[Any], Any]:
        def define(written: Any) -> Any:
            for directive in rules[name].directives(workflow) if name in rules else ():
                written = directive(written)
            return plain_rule(name, **where)(written)

        return define

    workflow.rule = rule
    return rules


def _prepared(function: _Function) -> _Function:
    """Snakemake inspects a rule's functions again for every job, which slows large studies."""
    vars(function)["__signature__"] = inspect.signature(function)
    return function
