"""Search a continuous band for a response's largest errors, without stepping over a resonance.

A resonance turns the determinant's phase by π, however narrow it is and however little it shows
at the frequencies beside it. A notch does the same to the response's own phase. So halving every
step over which either turns fast brings each of them into view.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ppipe.acoustics.ports import Readings
from ppipe.acoustics.reduced_plug import ReducedPlug
from ppipe.acoustics.rig import Rig
from ppipe.arrays import Flags, Reals

FIRST_STEPS = 143  # these show all but the narrowest resonances

_LARGEST_TURN = 0.5  # radians a step
_NARROWEST_STEP = 1e-9  # over the frequency
_FLAT_DB = 2e-3  # a peak is found once its neighbours are this close to it
_MOST_FREQUENCIES = 20_000


class Searched(NamedTuple):
    frequencies: Reals
    error_db: Reals

    @property
    def peaks(self) -> Flags:
        """Where the error's size is locally largest."""
        size = np.pad(abs(self.error_db), 1, constant_values=-1)
        return (size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:])


def first_look(low: float, high: float, steps: int = FIRST_STEPS) -> Reals:
    """Steps that grow as √f, as the width of a resonance does that boundary layers damp."""
    grid = np.linspace(np.sqrt(low), np.sqrt(high), steps + 1) ** 2
    grid[[0, -1]] = low, high
    return grid


def search_band(
    plug: ReducedPlug, rig: Rig, start: Reals, error_db: Callable[[Readings], Reals]
) -> Searched:
    """`start` spans the band; the search adds frequencies between its own."""
    columns = np.empty((4, 0), complex)
    fresh = start
    while len(fresh) and columns.shape[1] < _MOST_FREQUENCIES:
        answer = plug.answer(fresh, rig)
        found = np.array([fresh, error_db(answer.readings), answer.turning, answer.heard])
        columns = np.hstack([columns, found])
        columns = columns[:, np.argsort(columns[0].real)]
        (frequencies, errors, turning), heard = columns[:3].real, columns[3]
        with np.errstate(divide="ignore", invalid="ignore"):
            turns = np.fmax(abs(np.diff(turning)), abs(np.log(heard[1:] / heard[:-1])))
        peaks = Searched(frequencies, errors).peaks
        beside_peak = (peaks[1:] | peaks[:-1]) & (abs(np.diff(errors)) > _FLAT_DB)
        # A peak at an end of the band is found already, unless it lies just inside.
        beside_peak[[0, -1]] &= np.diff(frequencies)[[0, -1]] > 1e-3 * frequencies[[0, -1]]
        wide = np.diff(frequencies) > _NARROWEST_STEP * frequencies[1:]
        split = wide & ((turns > _LARGEST_TURN) | beside_peak)
        fresh = (frequencies[1:] + frequencies[:-1])[split] / 2
    return Searched(frequencies, errors)
