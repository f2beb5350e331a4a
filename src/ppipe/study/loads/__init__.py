"""The kinds of load, one file each. `LoadName` in the settings lists them."""

import importlib

from ppipe.study.loads.base import LoadKind


def load_named(name: str) -> LoadKind:
    kind: LoadKind = importlib.import_module(f"{__name__}.{name}").LOAD
    return kind
