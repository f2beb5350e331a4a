"""Solve a finished annular design again in the body-fitted model, in every scenario.

Run it on a finished study: python -m benchmarks.verification.as_built results/STUDY DESIGN
"""

import argparse
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.verification.axisymmetric import stored_part
from benchmarks.verification.diaphragms import foil_of, has_former
from benchmarks.verification.outlets import HalfSpace
from benchmarks.verification.outline import outline
from benchmarks.verification.whole_driver import WholeDriver
from ppipe.artifacts.netcdf import read_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError, ShapeError
from ppipe.study.air import air_of
from ppipe.study.load import horn_wall, is_field, reads_file
from ppipe.study.motor import motor
from ppipe.units import MM

RIGID_LIMIT_DB, FLEXIBLE_LIMIT_DB = 0.1, 0.15
_OWN_FREQUENCIES = 300  # besides ppipe's, to find a peak that its search has missed
# A scenario's name gives the tolerance that it strays in, and the direction.
_WAYS = {
    "walls": ("walls_thicker", "walls_thinner"),
    "chamber": ("chamber_deeper", "chamber_shallower"),
    "foil": ("foil_stiffer", "foil_softer"),
}


class Comparison(NamedTuple):
    """In dB. A plug that the scenario closes deviates without bound."""

    scenario: str
    body_fitted: float  # the largest deviation from the target
    stored: float
    difference: float  # the largest between the two curves
    at_hz: float


class StoredDesign:
    def __init__(self, study, design, horn_file=None):
        self._wedge, self._phi = stored_part(study, design)
        if not self._wedge.layout.revolved:
            raise PpipeError(f"{study} is not a body of revolution. Give a study of annular slits.")
        self.system, response = (
            read_dataset(study / design / f"{name}.nc") for name in ("system", "response_lossy")
        )
        if "deviation" not in self.system:
            raise PpipeError(f"{study / design} has no figures as built. Run the study again.")
        values = _settings_in(response) | _settings_in(self.system)
        if values["diaphragm"]["material"] != "rigid":
            values["diaphragm"] = _settings_in(read_dataset(study / "diaphragm.nc"))["diaphragm"]
        if horn_file:
            values["load"]["file"] = str(horn_file)
        self.settings = Settings.model_validate(values)
        self._band = self.system["band_frequency"].values
        self._horn = _horn_of(self.settings)
        profile = self._wedge.layout.driver.profile
        self._foil = foil_of(profile, self.settings.diaphragm, self._band[-1])
        self._outline = cache(self._outline)

    def compare(self, scenario):
        stored = self.system["deviation"].sel(scenario=scenario).values
        own = np.geomspace(self._band[0], self._band[-1], _OWN_FREQUENCIES)
        frequencies = np.union1d(self._band, own)
        largest = np.nan_to_num(abs(stored).max(), nan=np.inf, posinf=np.inf)
        try:
            level = self._level(scenario, frequencies)
        except ShapeError:
            return Comparison(scenario, np.inf, largest, np.nan, np.nan)
        deviation = level - np.interp(frequencies, self._band, self.system["band_target"].values)
        apart = abs(deviation[np.searchsorted(frequencies, self._band)] - stored)
        where = self._band[apart.argmax()]
        return Comparison(scenario, abs(deviation).max(), largest, apart.max(), where)

    def _level(self, scenario, frequencies):
        settings, given, parts = self.settings, self.settings.tolerances, scenario.split("+")
        sign = {name: (up in parts) - (down in parts) for name, (up, down) in _WAYS.items()}
        air = self._outline(sign["walls"] * given.wall_mm, sign["chamber"] * given.chamber_mm)
        foil = self._foil.stiffened(sign["foil"] * given.stiffness_percent / 100)
        coil = motor(settings.motor, air_of(settings), foil.swept_area)
        all_walls = settings.losses.walls == "all"
        driver = WholeDriver(air, foil, coil, air_of(settings), frequencies[-1], all_walls)
        levels, system = driver.sweep(frequencies).level, settings.system
        if system.level != "window":
            return levels[:, 0]
        heard = levels[:, system.window_deg >= HalfSpace.ANGLES]
        return 10 * np.log10(np.mean(10 ** (heard / 10), axis=1))

    def _outline(self, wall_mm, chamber_mm):
        return outline(self._wedge, self._phi, wall_mm * MM, chamber_mm * MM, self._horn)


def _settings_in(dataset):
    return dict(Provenance.from_attributes(dataset.attrs).settings)


def _horn_of(settings):
    load, system = settings.load, settings.system
    if load.kind == "tube" and system.level == "throat":
        return None
    whole_steps = system.level == "window" and system.window_deg in HalfSpace.ANGLES
    if not (is_field(settings) and (system.level == "on_axis" or whole_steps)):
        raise PpipeError(
            "The body-fitted model takes a tube with system.level: throat, or a horn that is a "
            "sound field with the level on its axis or in a window of a multiple of 5°."
        )
    if reads_file(settings) and not Path(load.file).is_file():
        raise PpipeError(f"The results keep only the name {load.file}. Give its path with --horn.")
    return horn_wall(settings)


def report(design, combined=False):
    """Print a line for each scenario, and return whether ppipe's worst deviation holds."""
    given = design.settings.diaphragm
    if given.material != "rigid" and has_former(given):
        print("With a former or an elastic coil, both models use ppipe's shell.")
    names = [name for name in design.system["scenario"].values if combined or "+" not in name]
    width, rows = max(map(len, names)), []
    print(f"{'dB':{width}}  body-fitted  ppipe  difference")
    for name in names:
        rows.append(row := design.compare(name))
        figures = f"{row.body_fitted:11.3f}  {row.stored:5.3f}  {row.difference:10.3f}"
        print(f"{name:{width}}  {figures} at {row.at_hz:.0f} Hz", flush=True)
    own, stored = np.max([(row.body_fitted, row.stored) for row in rows], axis=0)
    limit = RIGID_LIMIT_DB if given.material == "rigid" else FLEXIBLE_LIMIT_DB
    held = bool(own == stored or abs(own - stored) <= limit)
    verdict = "holds" if held else "does NOT hold"
    print(f"{'worst':{width}}  {own:11.3f}  {stored:5.3f}  It {verdict} to {limit} dB.")
    return held


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", type=Path, help="a study's folder, such as results/titanium44")
    parser.add_argument("design", help="baseline, system, ...")
    parser.add_argument("--combined", action="store_true", help="also all tolerances at once")
    parser.add_argument("--horn", type=Path, help="the study's load.file, if it has one")
    arguments = parser.parse_args()
    try:
        with threadpool_limits(1):
            design = StoredDesign(arguments.study, arguments.design, arguments.horn)
            parser.exit(not report(design, arguments.combined))
    except PpipeError as error:
        parser.exit(1, f"{error}\n")


if __name__ == "__main__":
    main()
