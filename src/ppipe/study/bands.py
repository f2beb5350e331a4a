"""The frequencies at which a study is optimized, judged and plotted."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.config.settings import Settings


def optimization_frequencies(settings: Settings) -> Reals:
    band = settings.frequencies
    return np.geomspace(band.min_hz, band.max_hz, band.optimization)


def evaluation_frequencies(settings: Settings) -> Reals:
    band = settings.frequencies
    return np.geomspace(band.min_hz, band.max_hz, band.evaluation)


def system_frequencies(settings: Settings) -> Reals:
    band = settings.system
    return np.geomspace(band.min_hz, band.max_hz, band.points)
