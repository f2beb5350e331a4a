"""The wall of a horn that is solved as a sound field, from the settings and the user's file."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ppipe.arrays import Reals
from ppipe.attached.horn import walls
from ppipe.config.sections.load import LoadSettings
from ppipe.errors import PpipeError
from ppipe.formats.horn_profile import METRES, Profile, read_horn_profile
from ppipe.formats.sketch.crossings import refuse_crossings
from ppipe.formats.sketch.drawing import SketchError
from ppipe.units import CM2, MM, MM_PER_M

_LARGEST_STEP, _NO_STEP = 0.1, 1e-3  # over the exit's diameter


def wall_of(load: LoadSettings, exit_radius: float) -> Profile:
    if load.kind == "profile":
        wall, notes = _from_file(load, exit_radius)
    else:
        throat = load.throat_diameter_mm * MM / 2 if load.throat_diameter_mm else exit_radius
        wall, notes = _FORMULAS[load.kind](load, throat), []
    step = abs(wall[0, 0] / exit_radius - 1)
    diameters = (
        f"The horn's throat is {2 * wall[0, 0] * MM_PER_M:.4g} mm in diameter and the plug's exit "
        f"{2 * exit_radius * MM_PER_M:.4g} mm"
    )
    if step > _LARGEST_STEP + 1e-9:
        fix = (
            "Match them, or check the table's unit, and that its heading says if it holds diameters"
            if load.kind == "profile"
            else "Leave load.throat_diameter_mm out, or change the exit"
        )
        raise PpipeError(f"{diameters}. They may differ by a tenth at most. {fix}.")
    if step < _NO_STEP:
        wall[0, 0] = exit_radius
    else:
        notes.append(f"{diameters}, which is modelled as a step.")
    return Profile(walls.with_rounded_mouth(wall, load.mouth_rounding_mm * MM), notes)


def mouth_radius(load: LoadSettings, throat: float) -> float:
    throat_area = math.pi * throat**2
    if load.mouth_area_cm2 * CM2 < throat_area:
        raise PpipeError(
            f"load.mouth_area_cm2 is {load.mouth_area_cm2:g}, but must be at least the throat's "
            f"{throat_area / CM2:.4g} cm², which the plug's exit sets."
        )
    return math.sqrt(load.mouth_area_cm2 * CM2 / math.pi)


def _flare(formula: Callable[[float, float, float], Reals]) -> Callable[..., Reals]:
    return lambda load, throat: formula(throat, mouth_radius(load, throat), load.length_mm * MM)


def _oblate(load: LoadSettings, throat: float) -> Reals:
    angles = math.radians(load.throat_half_angle_deg), math.radians(load.coverage_half_angle_deg)
    return walls.oblate(throat, *angles, load.length_mm * MM)


_FORMULAS = {
    "exponential": _flare(walls.exponential),
    "conical": _flare(walls.conical),
    "oblate": _oblate,
}


def _from_file(load: LoadSettings, exit_radius: float) -> Profile:
    if not load.file:
        raise PpipeError("load.kind is profile, but load.file is not set. Name the wall's table.")
    path = Path(load.file)
    points, notes = read_horn_profile(
        path, load.units if load.units in METRES else None, exit_radius
    )
    if not points[:, 1].any():
        raise PpipeError(f"{path}: the wall has no length. Give z along the horn's axis.")
    # Points in the throat's own plane are the face of a flange.
    points = points[np.flatnonzero(points[:, 1])[0] - 1 :]
    wall = walls.up_to_baffle(points)
    try:
        _refuse_impossible(wall)
    except SketchError as error:
        raise PpipeError(f"{path}: {error.worded(('r', 'z'))}") from None
    if (behind := wall[-1, 1] - points[len(wall) - 1 :, 1].min()) > 0.01 * MM:
        r, z = wall[-1] * MM_PER_M
        notes.append(
            f"{path.name}: in a baffle the horn ends at its foremost point, {z:.4g} mm from the "
            f"throat and {2 * r:.4g} mm across. The rest, which rolls back by "
            f"{behind * MM_PER_M:.3g} mm, was left out."
        )
    return Profile(wall, notes)


def _refuse_impossible(wall: Reals) -> None:
    in_mm = wall * MM_PER_M
    if (closed := in_mm[:, 0] < 0.1).any():
        message = "the wall meets the axis at {} mm. Give the wall alone, from throat to mouth."
        raise SketchError(message, in_mm[closed.argmax()])
    if (back := wall[1:, 1] <= 0).any():
        message = "the wall returns behind its throat at {} mm. Check its points' order."
        raise SketchError(message, in_mm[back.argmax() + 1])
    refuse_crossings([in_mm], float(np.ptp(in_mm)))
