"""The velocity over the plug's exit, as a table for another program's source."""

import re
from collections.abc import Sequence

import numpy as np

from ppipe.arrays import Complexes, Reals
from ppipe.units import MM_PER_M

FORMAT_VERSION = 1

_ABOUT = (
    "Mean axial velocity (rms) into the horn over each ring of the plug's exit. The phase is "
    "against the voltage and the time factor is exp(+iwt)."
)
_COLUMNS = (
    "frequency_hz,inner_radius_mm,outer_radius_mm,velocity_real_m_per_s,velocity_imag_m_per_s"
)


def exit_velocity_text(
    header: Sequence[str], frequencies: Reals, edges: Reals, velocities: Complexes
) -> str:
    """`velocities` are (frequencies, rings), for the rings between the radii `edges`."""
    comments = [f"ppipe exit velocity: format version {FORMAT_VERSION}", *header, _ABOUT]
    # With no separator in it, a comment stays one cell of text, whatever a user's file is called.
    lines = [f"# {re.sub('[^ -~]', '?', re.sub('[,;]', ' ', comment))}" for comment in comments]
    radii = edges * MM_PER_M
    columns = frequencies[:, None], radii[:-1], radii[1:], velocities.real, velocities.imag
    rows = np.stack(np.broadcast_arrays(*columns), axis=-1).reshape(-1, len(columns))
    lines += [_COLUMNS, *(",".join(f"{value:.8g}" for value in row) for row in rows)]
    return "\n".join(lines) + "\n"
