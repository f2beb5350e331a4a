"""A horn's wall from a spreadsheet, from Waveguide Generator's curves, or from Ath's outline."""

from pathlib import Path

import numpy as np

from ppipe.arrays import Reals
from ppipe.errors import PpipeError
from ppipe.formats.horn_profile.ath import is_ath_outline, read_ath_outline
from ppipe.formats.horn_profile.table import read_wall_table
from ppipe.formats.horn_profile.wall import METRES, HornWall
from ppipe.formats.sketch.drawing import SketchError, without_repeats
from ppipe.formats.tables import read_table_text

__all__ = ["METRES", "HornWall", "read_horn_profile"]


def read_horn_profile(path: Path, unit: str | None, exit_radius: float) -> HornWall:
    """The wall from its throat, at z = 0, onward. `unit` serves if the file states none."""
    text = read_table_text(path)
    try:
        if is_ath_outline(text):
            profile = read_ath_outline(str(path), text, exit_radius)
        else:
            profile = read_wall_table(str(path), text, unit, exit_radius)
    except SketchError as error:
        raise PpipeError(f"{path}: {error.worded(('r', 'z'))}") from None
    notes = [f"{path.name}: {note}" for note in profile.notes]
    return HornWall(_from_the_throat(without_repeats(profile.points), exit_radius), notes)


def _from_the_throat(points: Reals, exit_radius: float) -> Reals:
    """The throat is the narrower end, unless only the other one fits the exit."""
    ends = points[[0, -1]]
    ranks = [(not np.isclose(r, exit_radius, rtol=0.1, atol=0), r, z) for r, z in ends]
    points = points[::-1] if ranks[1] < ranks[0] else points
    r, z = points[:, 0], points[:, 1] - points[0, 1]
    return np.column_stack([r, z if z[abs(z).argmax()] > 0 else 0 - z])
