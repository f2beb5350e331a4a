"""What `ppipe init` writes."""

from contextlib import suppress
from pathlib import Path

from ppipe.config.presets import PRESETS
from ppipe.config.reading.names import usable_name
from ppipe.config.reference import all_keys_text, study_file_text
from ppipe.errors import PpipeError

STUDY_FILE = "study.yaml"


def init_study(folder: Path, preset: str = "paper", all_keys: bool = False) -> Path:
    """Write a commented study, named after the folder, and return its path. Nothing is replaced."""
    if preset not in PRESETS:
        raise PpipeError(f"There is no preset {preset!r}. Choose from {', '.join(PRESETS)}.")
    path = folder / STUDY_FILE
    text = (all_keys_text if all_keys else study_file_text)(
        usable_name(folder.resolve().name), preset
    )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _write_new(path, text)
    except FileExistsError as error:
        raise PpipeError(
            f"{error.filename} exists already, and was left as it is. "
            "Name another folder, or move it away first."
        ) from None
    except OSError as error:
        raise PpipeError(f"Cannot write {path}: {error.strerror}. Name another folder.") from None
    return path


def _write_new(path: Path, text: str) -> None:
    stream = path.open("x", encoding="utf-8")
    try:
        with stream:
            stream.write(text)
    except OSError:
        with suppress(OSError):
            path.unlink()  # half a study would be read as a whole one
        raise
