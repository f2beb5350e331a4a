"""A finished study's results."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import xarray as xr

from ppipe.arrays import Flags, Reals
from ppipe.artifacts.netcdf import join_complex
from ppipe.config.settings import Settings
from ppipe.geometry.wedge import Wedge
from ppipe.study.designs import BASELINE, design_named
from ppipe.study.designs.base import Design, Rating
from ppipe.study.shaping import is_smooth
from ppipe.units import REFERENCE_PRESSURE, level_db

# The design that a study was most likely run for comes first.
_PRECEDENCE = (Rating.AS_BUILT, Rating.RESPONSE, Rating.LOUDNESS, Rating.START)


class Scenarios(NamedTuple):
    """A curve of the whole driver, for each way that it may turn out."""

    frequencies: Reals
    names: np.ndarray
    tolerance: np.ndarray  # the one that each scenario varies, or "none" or "combined"
    decibels: Reals  # (scenario, frequency); NaN where the plug is closed

    @property
    def single(self) -> Flags:
        """The nominal part, and each tolerance alone."""
        return self.tolerance != "combined"

    @property
    def nominal(self) -> Reals:
        return self.decibels[self.tolerance == "none"][0]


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
    def declared(self) -> Design:
        return design_named(self.name)

    @property
    def optimized(self) -> bool:
        return "objective" in self.design

    @property
    def has_splines(self) -> bool:
        return self.design.attrs.get("shape") == "splines"

    @property
    def has_rings(self) -> bool:
        """Whether its splines are rings, which have a solver of their own."""
        return self.has_splines and "wall_controls" in self.design

    @property
    def frequencies(self) -> Reals:
        return self.response["frequency"].to_numpy()

    @property
    def level(self) -> Reals:
        return sound_level(self.response, "pressure")

    @property
    def ideal_level(self) -> Reals:
        return sound_level(self.response, "ideal")

    @property
    def band(self) -> tuple[float, float]:
        """The one that the plug was designed for."""
        return float(self.frequencies.min()), float(self.frequencies.max())

    @property
    def driver(self) -> xr.Dataset:
        """The whole driver's results, which are empty where there are none."""
        return xr.Dataset() if self.system is None else self.system

    @property
    def in_band(self) -> Flags:
        """Which of the whole driver's frequencies lie in the band."""
        frequencies = self.driver["frequency"].to_numpy()
        return (frequencies >= self.band[0]) & (frequencies <= self.band[1])

    @property
    def over_lumped(self) -> Reals:
        """The whole driver's level over that with an ideal plug, which exists at any frequency."""
        return (self.driver["level"] - self.driver["lumped_level"]).to_numpy()

    @property
    def has_scenarios(self) -> bool:
        return "deviation" in self.driver

    @property
    def scenarios(self) -> Scenarios:
        """The level less its target."""
        return self._by_scenario("band_frequency", "deviation")

    @property
    def has_ripple(self) -> bool:
        return "ripple" in self.driver

    @property
    def ripples(self) -> Scenarios:
        return self._by_scenario("ripple_frequency", "ripple")

    @property
    def trends(self) -> Scenarios:
        return self._by_scenario("ripple_frequency", "trend")

    @property
    def levels(self) -> Scenarios:
        return self.trends._replace(decibels=self.trends.decibels + self.ripples.decibels)

    def _by_scenario(self, axis: str, variable: str) -> Scenarios:
        names = (axis, "scenario", "tolerance", variable)
        return Scenarios(*(self.driver[name].to_numpy() for name in names))


@dataclass(frozen=True)
class FinishedStudy:
    settings: Settings
    wedge: Wedge
    lossless: xr.Dataset  # the baseline's response without losses
    designs: Mapping[str, Results]  # the baseline first
    own_wedges: Mapping[str, Wedge] = field(default_factory=dict)  # by design, where it has one

    @property
    def baseline(self) -> Results:
        return self.designs[BASELINE]

    @property
    def main(self) -> Results:
        """The design that the reports lead with."""
        return min(
            self.designs.values(),
            key=lambda each: (_PRECEDENCE.index(each.declared.rating), not each.declared.lossy),
        )

    @property
    def is_smooth(self) -> bool:
        """Whether the reports lead with ripple and treble. A baseline alone follows the goal."""
        if self.main is self.baseline:
            return self.settings.objective.goal == "smooth" and self.baseline.has_ripple
        return self.rating_of(self.main) is Rating.RIPPLE

    def rating_of(self, results: Results) -> Rating:
        smooth = is_smooth(self.settings, design_named(results.name)) and results.has_ripple
        return Rating.RIPPLE if smooth else results.declared.rating

    def wedge_of(self, results: Results) -> Wedge:
        """The mesh that the design's level set is on."""
        return self.own_wedges.get(results.name, self.wedge)

    def rated_by(self, rating: Rating) -> list[Results]:
        """Those that were optimized with losses come first."""
        found = [each for each in self.designs.values() if each.declared.rating is rating]
        return sorted(found, key=lambda each: not each.declared.lossy)


def decibels(pressure: Reals) -> Reals:
    """Level re 20 µPa of a pressure's magnitude. A closed plug's silence stays finite."""
    return level_db(np.maximum(pressure, np.finfo(float).tiny) / REFERENCE_PRESSURE)


def sound_level(dataset: xr.Dataset, name: str) -> Reals:
    """Level of a stored complex pressure, at a diaphragm acceleration of 1 m/s²."""
    return decibels(np.abs(np.asarray(join_complex(dataset, name))))
