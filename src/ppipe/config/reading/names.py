"""Names that become folders: they must stay inside `results/` and mean nothing to a shell."""

import re
import unicodedata
from typing import Any

MAX_NAME_LENGTH = 60
_NAME = re.compile(r"[^\W_]([\w.-]*\w)?")
_SNAPSHOT_FOLDER = "reference"


def check_name(value: Any) -> str:
    """The name in its composed form, so that it is one folder however its accents were typed."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        value = str(value)
    if not isinstance(value, str):
        raise ValueError("give a name such as my_driver")
    name = unicodedata.normalize("NFC", value.strip())
    if len(name) > MAX_NAME_LENGTH or not _NAME.fullmatch(name):
        raise ValueError(
            f"it names a folder, so use up to {MAX_NAME_LENGTH} letters, digits, '_', '-' and "
            f"'.', starting with a letter or a digit, such as {usable_name(name)}"
        )
    return name


def check_study_name(value: Any) -> str:
    name = check_name(value)
    if name.casefold() == _SNAPSHOT_FOLDER:
        raise ValueError(
            f"results/{_SNAPSHOT_FOLDER} holds the snapshot of the paper's study: "
            "choose another name"
        )
    return name


def usable_name(text: str) -> str:
    """The valid study name nearest to any text."""
    words = re.sub(r"[^\w.-]+", "_", unicodedata.normalize("NFC", text))
    name = words[:MAX_NAME_LENGTH].strip("_.-")
    return name if name and name.casefold() != _SNAPSHOT_FOLDER else "my_driver"
