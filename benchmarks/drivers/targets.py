"""What each driver's smooth plug must reach."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ppipe.config.settings import Settings
from ppipe.design.ripple import RippleGrid
from ppipe.study.geometry import driver_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.load import solve_throat
from ppipe.study.system import lumped_level, system_of

TREBLE_SLACK_DB = 0.1
OUTLINE_DB = 0.15  # between the ripple and that of the exported outline, solved as a user's own
PERTURBED_DB = 0.03  # that the ripple may move when an input changes by a millionth
OVER_PISTON_DB = 0.5

_ROOT = Path(__file__).parents[2]
_FOLDERS = (Path(__file__).parent, _ROOT / "src/ppipe/config/presets", _ROOT / "config")


class Target(NamedTuple):
    ripple_db: float | None  # None: reported only, or set by the horn
    treble_db_spl: float | None = None  # the baseline's, as release 60cb215 computed it


TARGETS = {
    "dome44": Target(0.35, 133.19),
    "dome75": Target(1.1, 129.84),
    "dome100": Target(0.75, 132.00),
    "cone": Target(0.25, 126.77),
    "ring": Target(None),
    "waveguide": Target(None),
    "dome34": Target(0.55, 133.38),
    "dome44_former": Target(3.0, 129.30),
    "dome44_polyimide": Target(2.0, 137.48),
    "dome65_machined": Target(1.1, 129.77),
    "dome100_beryllium": Target(0.5, 127.70),
    "convex38": Target(0.8, 134.56),
    "ring72": Target(0.4, 131.81),
    "cone8": Target(0.25, 126.64),
}


def study_file(name: str) -> Path:
    return next(path for folder in _FOLDERS if (path := folder / f"{name}.yaml").exists())


def most_ripple(name: str, settings: Settings) -> float | None:
    """A horn has a ripple of its own: that of an ideal plug, feeding it through a flat piston."""
    if settings.system.level == "throat":
        return TARGETS[name].ripple_db
    system = system_of(settings, driver_of(settings), StudyInputs(throat=solve_throat(settings)))
    grid = RippleGrid(settings.frequencies.min_hz, settings.frequencies.max_hz)
    dense = np.geomspace(grid.low, grid.high, 2000)
    trend = grid.trend(lumped_level(system, grid.frequencies), dense)
    return float(abs(lumped_level(system, dense) - trend).max()) + OVER_PISTON_DB


def misses(
    summary: dict[str, Any], settings: Settings, ripple_db: float | None, treble: float | None
) -> Iterator[str]:
    """Of the design `system` in a study's summary."""
    design, made = summary["designs"]["system"], settings.manufacturing
    system, part = design["system"], design["part"]
    if ripple_db is not None and not system["ripple_db"] <= ripple_db:
        yield f"its ripple is {system['ripple_db']:.2f} dB, over {ripple_db:.2f}"
    lost = max(-system["treble_db"], (treble or 0) - system["treble_level_db"])
    if not lost <= TREBLE_SLACK_DB:
        yield f"its treble is {lost:.2f} dB under the baseline's"
    for name, least in (
        ("thinnest_wall_mm", made.min_wall_mm),
        ("narrowest_gap_mm", made.min_gap_mm),
    ):
        if not part[name] >= least:
            yield f"its {name} is {part[name]:.3f}, under {least:g}"
    if part["undercut_mm"]:
        yield f"it has an undercut of {part['undercut_mm']:.3f} mm"
    if design["stop_reason"] != "converged":
        yield f"it ended by its {design['stop_reason']}"
    for warning in (*summary["warnings"], *design["warnings"]):
        yield f"it warns: {warning}"
