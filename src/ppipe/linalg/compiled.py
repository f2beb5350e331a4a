"""numba's `njit`, with a cache that notices an edit of any module that a kernel can inline.

numba's own watches only the file that the kernel stands in.
"""

import hashlib
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache

_Function = TypeVar("_Function", bound=Callable[..., Any])
_IMPORT = re.compile(r"^(?:from ([\w.]+) import (\([^)]*|.*)|import ([\w.]+))", re.MULTILINE)


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._sources = _digest(function.__module__)

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        return (*super()._index_key(signature, codegen), self._sources)


def njit(cache: bool = False, **options: Any) -> Callable[[_Function], _Function]:
    def kernel(function: _Function) -> _Function:
        compiled: Any = numba.njit(nogil=True, **options)(function)
        if cache:
            compiled._cache = _Cache(function)
        return compiled

    return kernel


@cache
def _digest(module: str) -> str:
    """Of a module that is being imported, and of all that it has imported from its package."""
    package = module.partition(".")[0]
    texts: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and name not in texts and name.partition(".")[0] == package:
            texts[name] = Path(file).read_text("utf-8")
            for source, members, whole in _IMPORT.findall(texts[name]):
                waiting += [
                    source or whole,
                    *(f"{source}.{m}" for m in re.findall(r"\w+", members)),
                ]
    return hashlib.sha256(repr(sorted(texts.items())).encode()).hexdigest()
