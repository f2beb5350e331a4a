"""A plane-wave tube, which reflects nothing."""

import numpy as np

from ppipe.study.loads.base import LoadKind, PlaneWaves
from ppipe.study.loads.flare import FLARE_KEYS

LOAD = LoadKind(
    plane_waves=PlaneWaves(
        lambda settings, frequencies, band: np.ones(frequencies.shape, complex),
        lambda load: "a plane-wave tube",
    ),
    unused={FLARE_KEYS: "the horn's mouth and length"},
)
