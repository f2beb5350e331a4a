"""A digest of the code that a job depends on, so that an edit reruns exactly what it affects.

From the names that the job calls, every use of a name is followed through the package. Each module
that is reached counts by its syntax tree, so comments, docstrings and formatting do not.
"""

import hashlib
import json
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from ppipe.artifacts.atomic import write_text
from ppipe.errors import PpipeError
from ppipe.pipeline.modules import IMPORTED, Module, Name

PACKAGE = Path(__file__).parents[1]


class Code(NamedTuple):
    names: tuple[Name, ...]  # that a job calls
    ignored: tuple[str, ...] = ()  # modules and packages that are not entered
    loads: tuple[tuple[Name, Name], ...] = ()  # a function, and a name that it imports at run time


class Sources:
    """One copy of the package. Parsing it takes a second, so `memory` keeps the digests."""

    def __init__(self, package: Path = PACKAGE, memory: Path | None = None) -> None:
        self._package, self._memory = package, memory
        self._paths = {
            _module_name(path.relative_to(package.parent)): path
            for path in package.glob("**/[!.]*.py")
        }
        # The top package only re-exports the API, which would tie every stage to everything.
        self._paths.pop(package.name, None)
        self._module = cache(lambda name: Module(name, self._paths[name]))
        self._syntax = cache(lambda name: self._module(name).syntax)

    def modules(self, code: Code) -> list[str]:
        found: set[Name] = set()
        waiting, outside = list(code.names), tuple(f"{name}." for name in code.ignored)
        while waiting:
            module, name = used = waiting.pop()
            if used not in found and module in self._paths and not f"{module}.".startswith(outside):
                found.add(used)
                waiting += [(module, IMPORTED), (module.rpartition(".")[0], IMPORTED)]
                waiting += self._module(module).uses.get(name, ())
                waiting += [loaded for loader, loaded in code.loads if loader == used]
        return sorted({module for module, _ in found})

    def digest(self, code: Code) -> str:
        question = repr((self._version, code))
        if question not in self._known:
            self._known[question] = self._digest(self.modules(code))
            if self._memory:
                with suppress(PpipeError):  # it only saves time
                    write_text(self._memory, json.dumps(self._known))
        return self._known[question]

    def _digest(self, modules: list[str]) -> str:
        digest = hashlib.sha256()
        for name in modules:
            digest.update(f"{name}:{self._syntax(name)}".encode())
            for path in self._module(name).data_files:
                digest.update(path.name.encode() + path.read_bytes())
        return digest.hexdigest()[:16]

    @cached_property
    def _version(self) -> str:
        """Changes with any byte of the package."""
        digest = hashlib.sha256()
        for path in sorted(self._package.rglob("*")):
            if "__pycache__" not in path.parts and path.is_file():
                digest.update(bytes(path.relative_to(self._package)) + path.read_bytes())
        return digest.hexdigest()[:16]

    @cached_property
    def _known(self) -> dict[str, str]:
        with suppress(OSError, ValueError, AttributeError):
            stored = json.loads(self._memory.read_bytes()) if self._memory else {}
            return {asked: digest for asked, digest in stored.items() if self._version in asked}
        return {}


def _module_name(path: Path) -> str:
    return ".".join(path.with_suffix("").parts).removesuffix(".__init__")
