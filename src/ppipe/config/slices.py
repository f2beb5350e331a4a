"""The part of the settings that one stage depends on.

A rule reruns when its slice changes. A stage that read outside its slice would leave stale results
behind, so such a read fails.
"""

from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any, TypeVar

from pydantic import BaseModel

from ppipe.config.settings import Settings
from ppipe.config.user_files import PATHS

_S = TypeVar("_S", bound=BaseModel)


def take_slice(values: Mapping[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """The sections ("air") and single settings ("mesh.size_mm") named, from `plain_values`."""
    taken: dict[str, Any] = {}
    for key in keys:
        section, _, name = key.partition(".")
        if name:
            taken[section] = {**taken.get(section, {}), name: values[section][name]}
        else:
            taken[section] = values[section]
    return taken


def restore_slice(values: Mapping[str, Any]) -> Settings:
    """Settings that hold these values and no others."""
    return _keep_only(Settings.model_validate(values), values)


def plain_values(section: BaseModel) -> dict[str, Any]:
    """Whole or sliced settings as the nested dictionaries and lists that JSON holds."""
    return {name: _plain(value) for name, value in vars(section).items()}


def without_folders(values: Mapping[str, Any]) -> dict[str, Any]:
    """Plain values with only the names of users' files, for results that are passed around."""
    public = dict(values)
    for section, key in PATHS:
        if path := public.get(section, {}).get(key):
            public[section] = {**public[section], key: PurePath(path).name}
    return public


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return plain_values(value)
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def _keep_only(section: _S, values: Mapping[str, Any]) -> _S:
    kept = section.model_copy()
    fields = vars(kept)
    for name, value in vars(section).items():
        if name not in values:
            del fields[name]
        elif isinstance(value, BaseModel):
            fields[name] = _keep_only(value, values[name])
    return kept
