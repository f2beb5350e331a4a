"""Solve a cavity so that its reduced model holds all through a band."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ppipe.acoustics.band import first_look, search_band
from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.reduced_plug import ReducedPlug
from ppipe.acoustics.rig import Rig
from ppipe.arrays import Reals


def surveyed(cavity: Cavity, rigs: Sequence[Rig], band: tuple[float, float]) -> Cavity:
    """Its residuals are checked at the model's own resonances too, so that none is made up."""
    if cavity.method.direct:
        cavity = replace(cavity, method=replace(cavity.method, direct=False))

    def solve(rig: Rig, frequencies: Reals) -> None:
        cavity.solve(rig.systems(cavity.air, cavity.ports, frequencies))

    grid = first_look(*band)
    for rig in rigs:
        solve(rig, grid)
        if not cavity.solved_directly:
            found = search_band(ReducedPlug.of(cavity), rig, grid, lambda r: 0 * r.frequencies)
            if len(added := np.setdiff1d(found.frequencies, grid)):
                solve(rig, added)
    return cavity
