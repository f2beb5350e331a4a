"""The units that people type, in SI, and levels in dB."""

import numpy as np

from ppipe.arrays import Complexes, Reals

MM, MICROMETRE, MM_PER_M = 1e-3, 1e-6, 1e3
CM2, CM3, LITRE = 1e-4, 1e-6, 1e-3
GRAM, MILLIHENRY, MICROSECOND = 1e-3, 1e-3, 1e-6
METRES_PER = {"mm": MM, "cm": 1e-2, "inch": 0.0254, "m": 1.0, "foot": 304.8 * MM, "µm": MICROMETRE}
REFERENCE_PRESSURE = 20e-6  # Pa, 0 dB SPL
DB_PER_NEPER = 20 / np.log(10)


def level_db(ratio: Complexes | Reals) -> Reals:
    return 20 * np.log10(abs(ratio))
