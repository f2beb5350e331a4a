"""An optimizer asks for the same frequencies again and again."""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

import numpy as np

from ppipe.arrays import Reals

_T = TypeVar("_T")


def remembered(function: Callable[[Reals], _T]) -> Callable[[Reals], _T]:
    """The same function of the frequencies. Its results must not be changed in place."""
    by_bytes = lru_cache(maxsize=6)(lambda key: function(np.frombuffer(key)))
    return lambda frequencies: by_bytes(np.asarray(frequencies, float).tobytes())
