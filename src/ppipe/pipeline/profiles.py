"""Snakemake profiles: the packaged ones by name, and the container engine that one asks for."""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from snakemake.cli import parse_args

from ppipe.pipeline.sources import PACKAGE

# A wheel holds the Snakefile inside the package. A checkout has it at its root.
ROOT = PACKAGE if (PACKAGE / "Snakefile").exists() else PACKAGE.parents[1]


def profile_path(name: str) -> str:
    packaged = ROOT / "workflow" / "profiles" / name
    is_packaged = name.isalpha() and packaged.is_dir() and not Path(name).exists()
    return str(packaged) if is_packaged else name


def profiles_in(arguments: Sequence[str]) -> list[str]:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", "--workflow-profile", action="append", default=[])
    return parser.parse_known_args(arguments)[0].profile


def container_engine(in_force: Any, profiles: Iterable[str]) -> str | None:
    """A profile names its engine as a default resource, since `--config` would replace a config.

    Each is read by itself, because `--default-resources` or another profile replaces them all.
    """
    own = (parse_args([f"--profile={name}"])[1].default_resources for name in profiles)
    for defaults in (in_force, *own):
        for assignment in defaults.args if defaults else ():
            name, _, engine = assignment.partition("=")
            if name == "container_engine":
                return engine.strip("'\"")
    return None
