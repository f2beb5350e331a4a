"""A finished study's results."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import xarray as xr

from ppipe.acoustics.air import REFERENCE_PRESSURE
from ppipe.arrays import Reals
from ppipe.artifacts.netcdf import join_complex
from ppipe.config.settings import Settings
from ppipe.geometry.wedge import Wedge
from ppipe.study.designs import BASELINE


@dataclass(frozen=True)
class Results:
    """One design's datasets. Each field is named after the role of its file."""

    name: str
    design: xr.Dataset
    response: xr.Dataset
    field: xr.Dataset | None = None
    verification: xr.Dataset | None = None
    tolerances: xr.Dataset | None = None
    part: xr.Dataset | None = None
    system: xr.Dataset | None = None

    @property
    def optimized(self) -> bool:
        return "objective" in self.design

    @property
    def frequencies(self) -> Reals:
        return self.response["frequency"].to_numpy()

    @property
    def level(self) -> Reals:
        return sound_level(self.response, "pressure")

    @property
    def ideal_level(self) -> Reals:
        return sound_level(self.response, "ideal")


@dataclass(frozen=True)
class FinishedStudy:
    settings: Settings
    wedge: Wedge
    lossless: xr.Dataset  # the baseline's response without losses
    designs: Mapping[str, Results]  # the baseline first

    @property
    def baseline(self) -> Results:
        return self.designs[BASELINE]


def decibels(pressure: Reals) -> Reals:
    """Level re 20 µPa of a pressure's magnitude. A closed plug's silence stays finite."""
    return 20 * np.log10(np.maximum(pressure, np.finfo(float).tiny) / REFERENCE_PRESSURE)


def sound_level(dataset: xr.Dataset, name: str) -> Reals:
    """Level of a stored complex pressure, at a diaphragm acceleration of 1 m/s²."""
    return decibels(np.abs(np.asarray(join_complex(dataset, name))))
