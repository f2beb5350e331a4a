"""The shell command of a rule."""

import re
import shlex
from collections.abc import Mapping
from pathlib import Path

from ppipe.errors import PpipeError

# The files of a comparison are too many for a command line, so this file lists them.
COMPARISON_ARGUMENTS = ".comparison-arguments"


def stage_command(stage: str, results: Path, image: str = "") -> str:
    """A Snakemake template. `:q` quotes every value, so none reaches the shell as code."""
    recorded_image = f" --image {literal(image)} --ignore {{params.ignored:q}}" if image else ""
    return (
        f"ppipe stage {stage} --settings {{params.settings:q}} --source {{params.source:q}}"
        f" {{params.files:q}} --threads {{threads}} --benchmark {{params.benchmark:q}}"
        f" --results {literal(str(results))}{recorded_image} 2>&1 | tee {{log:q}}"
    )


def file_arguments(
    design: str, inputs: Mapping[str, str], outputs: Mapping[str, str], unmade: Mapping[str, str]
) -> list[str]:
    """The design, and a job's files by role."""
    arguments = ["--design", design] if design else []
    for option, files in (("--input", inputs), ("--output", outputs), ("--remove", unmade)):
        arguments += [option, *(f"{role}={path}" for role, path in files.items())] if files else []
    return arguments


def literal(text: str) -> str:
    """Quoted for the shell, and for Snakemake's formatting."""
    return shlex.quote(text).replace("{", "{{").replace("}", "}}")


def refuse_unsafe_path(path: Path | str, runner: str) -> None:
    """Snakemake itself puts some paths into a shell line, with quoting that is not watertight."""
    if unsafe := re.search(r"[^\w/.,+=@%:~-]", str(path)):
        raise PpipeError(
            f"{runner} cannot be given {str(path)!r}, because of its {unsafe.group()!r}. "
            "Use a folder whose path has only letters, digits, '_', '-' and '.'."
        )
