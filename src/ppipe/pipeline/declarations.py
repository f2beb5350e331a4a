"""The stages' declarations, read without importing the solver, which would take seconds."""

import ast
from functools import cache
from pathlib import Path
from typing import Any

from ppipe.pipeline.sources import PACKAGE
from ppipe.pipeline.statements import statements_behind
from ppipe.stages.stage import Stage

_NAME = "STAGE"


@cache
def declared_stages() -> dict[str, Stage]:
    """By the name of the module, which is also that of the rule."""
    found = {path.stem: _declaration(path) for path in sorted((PACKAGE / "stages").glob("*.py"))}
    return {name: stage for name, stage in found.items() if stage}


def _declaration(path: Path) -> Stage | None:
    """Run only the statements of a module that its declaration needs."""
    needed = statements_behind(ast.parse(path.read_bytes(), str(path)), {_NAME})
    names: dict[str, Any] = {"__name__": f"ppipe.stages.{path.stem}"}
    exec(compile(ast.Module(needed, []), path, "exec"), names)
    return names.get(_NAME)
