"""A stage's declaration as the directives of its Snakemake rule."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from snakemake.io import directory, unpack

from ppipe.pipeline import resources
from ppipe.pipeline.commands import COMPARISON_ARGUMENTS, file_arguments, stage_command
from ppipe.pipeline.declarations import declared_stages
from ppipe.pipeline.graph import Step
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
        return unpack(self._for_each_job(self._plan.inputs))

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
        plan = self._plan
        job = f"{self._name}_{{design}}" if self._stage.per_design else self._name
        designs = "|".join(sorted({step.design for step in self._steps})) or "(?!)"
        cores = workflow.resource_settings.cores if workflow.local_exec else None

        def ignored(wildcards: Wildcards, input: Any) -> list[str]:
            """A parameter that takes `input` is not among those whose change reruns a job."""
            return plan.step(self._name, wildcards).ignored_code

        def memory(wildcards: Wildcards, threads: int, attempt: int) -> int:
            return attempt * resources.memory_mb(plan.step(self._name, wildcards), threads)

        def minutes(wildcards: Wildcards, attempt: int) -> int:
            return attempt * resources.minutes(plan.step(self._name, wildcards))

        return [
            workflow.register_wildcard_constraints(design=designs),
            workflow.params(
                settings=self._for_each_job(plan.settings),
                source=self._for_each_job(plan.source),
                ignored=_prepared(ignored),
                files=self._for_each_job(self._files),
                benchmark=f"{{folder}}/benchmarks/{job}.tsv",
            ),
            workflow.log(f"{{folder}}/logs/{job}.log"),
            workflow.threads(self._for_each_job(lambda step: plan.threads(step, cores))),
            workflow.priority(self._for_each_job(plan.priority)),
            workflow.resources(mem_mb=_prepared(memory), runtime=_prepared(minutes)),
            workflow.localrule(self._stage.local),
            workflow.container(self._runtime.container),
        ]

    def _files(self, step: Step) -> list[str]:
        plan = self._plan
        if step is plan.comparison:
            return [f"@{plan.results / COMPARISON_ARGUMENTS}"]
        unmade = plan.outputs(
            step, (role for role in step.stage.outputs if role not in step.outputs)
        )
        return file_arguments(step.design, plan.inputs(step), plan.outputs(step), unmade)

    def _for_each_job(self, function: Callable[[Step], Any]) -> Callable[[Wildcards], Any]:
        return _prepared(lambda wildcards: function(self._plan.step(self._name, wildcards)))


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
