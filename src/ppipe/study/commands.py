"""What `ppipe init` writes and `ppipe check` prints."""

from contextlib import suppress
from pathlib import Path

from ppipe.config.presets import PRESETS
from ppipe.config.reading.names import usable_name
from ppipe.config.reference import all_keys_text, study_file_text
from ppipe.errors import PpipeError
from ppipe.study.checking.validation import Checked
from ppipe.study.geometry import layout_of
from ppipe.units import MM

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


def describe(checked: Checked) -> str:
    """What a valid study will do, so that its author sees that it was read as meant."""
    settings = checked.settings
    geometry, band, layout = settings.geometry, settings.frequencies, layout_of(settings)
    diaphragm = 2 * layout.driver.profile.rim_radius
    cells = layout.estimated_cells(settings.mesh.size_mm * MM)
    ratio = "set by the slits' widths" if layout.slits.widths else f"{geometry.compression_ratio:g}"
    rows = {
        "driver": f"{diaphragm / MM:.1f} mm diaphragm, {geometry.chamber_depth_mm:g} mm "
        f"gap, ratio {ratio}, {2 * geometry.exit_radius_mm:g} mm exit",
        "slits": f"{layout.slits.count} {layout.name}, "
        f"{layout.narrowest_entrance / MM:.2f} mm wide at the narrowest",
        "band": f"{band.min_hz:g} to {band.max_hz:g} Hz, optimized at {band.optimization} "
        f"frequencies and judged at {band.evaluation}",
        "mesh": f"{settings.mesh.size_mm:g} mm, about {int(float(f'{cells:.2g}')):,} cells",
        "designs": ", ".join(["baseline", *settings.designs]),
        "results": f"results/{settings.study}",
    }
    lines = [f"  {label:<8} {text}" for label, text in rows.items()]
    return "\n".join([f"The study {settings.study} is valid.", *lines])


def _write_new(path: Path, text: str) -> None:
    stream = path.open("x", encoding="utf-8")
    try:
        with stream:
            stream.write(text)
    except OSError:
        with suppress(OSError):
            path.unlink()  # half a study would be read as a whole one
        raise
