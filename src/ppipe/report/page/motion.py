"""How a flexible diaphragm moves, at the frequencies of the pressure field."""

from typing import Any

import numpy as np

from ppipe.artifacts.netcdf import join_complex
from ppipe.report.page.encoding import packed, rounded
from ppipe.report.study import Results
from ppipe.units import MICROMETRE, MM

MOST_FREQUENCIES = 150


def motion_view(results: Results) -> dict[str, Any] | None:
    """Each frequency's motion over its peak, with the phase at which most of it shows as zero."""
    driver = results.driver
    if "diaphragm_points" not in driver:
        return None
    frequencies = driver["frequency"].to_numpy()
    wanted = results.frequencies[:: 1 + len(results.frequencies) // MOST_FREQUENCIES]
    rows = np.unique(abs(np.log(wanted[:, None] / frequencies)).argmin(axis=1))
    motion = np.nan_to_num(join_complex(driver, "diaphragm_motion")[rows])
    peaks = np.linalg.norm(motion, axis=2).max(axis=1)
    turn = np.exp(-0.5j * np.angle((motion**2).sum(axis=(1, 2))))
    motion *= (turn / np.maximum(peaks, np.finfo(float).tiny))[:, None, None]
    return {
        "frequencies": rounded(frequencies[rows]),
        "peaks": rounded(peaks / MICROMETRE),
        "points": packed(driver["diaphragm_points"].to_numpy() / MM, "float32"),
        "real": packed(np.round(127 * motion.real), "int8"),
        "imaginary": packed(np.round(127 * motion.imag), "int8"),
    }
