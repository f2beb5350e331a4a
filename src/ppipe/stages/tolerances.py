"""Solve a design in every scenario of its tolerances, alone and together."""

from dataclasses import replace

import numpy as np
import xarray as xr

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.reduced_plug import ReducedPlug
from ppipe.acoustics.rig import bare_rig
from ppipe.acoustics.solution import Solution
from ppipe.arrays import Complexes, Reals
from ppipe.artifacts.designs import frequency_coordinate
from ppipe.artifacts.netcdf import join_complex
from ppipe.artifacts.reduced_plugs import KIND, reduced_dataset
from ppipe.design.scenarios import NOMINAL, Scenario, all_at_once, by_shape, one_at_a_time
from ppipe.design.survey import surveyed
from ppipe.design.threads import side_by_side
from ppipe.errors import ShapeError
from ppipe.stages.job import Job
from ppipe.stages.plugs import FittedPlug, plug_of
from ppipe.stages.progress import say
from ppipe.study.inputs import StudyInputs
from ppipe.study.scenarios import tolerances_of
from ppipe.study.surveys import rigs_to_hold
from ppipe.study.system import judged_band
from ppipe.units import level_db


def run(job: Job) -> None:
    settings, inputs = job.settings, StudyInputs.stored(job.inputs)
    plug = plug_of(job, inputs)
    response = job.read("response", "response")
    frequencies, pressure = response["frequency"].values, join_complex(response, "pressure")
    band = judged_band(settings, inputs)

    def bare_pressure(cavity: Cavity) -> Complexes:
        return Solution.with_rig(cavity, bare_rig(cavity.air), frequencies).readings.pressure

    # A change is between two results of one solver, and the response is the cut elements'.
    nominal = bare_pressure(plug.cavity(NOMINAL)) if isinstance(plug, FittedPlug) else pressure
    tolerances = tolerances_of(settings, bool(inputs.motion))
    changes: dict[Scenario, Reals] = {}

    def solve(alike: list[Scenario]) -> ReducedPlug | None:
        scenario = alike[0]
        try:
            cavity = plug.cavity(scenario)
        except ShapeError:
            say(f"{job.design}: the variation {scenario.name} closes the plug.")
            changes[scenario] = np.full(len(frequencies), np.nan)
            return None
        if scenario.tolerance in ("walls", "chamber"):
            changes[scenario] = level_db(bare_pressure(cavity) / nominal)
        else:
            cavity = replace(cavity, method=cavity.method.for_checks())
        stiffnesses = [each.stiffness for each in alike]
        rigs = rigs_to_hold(settings, plug.driver, inputs, stiffnesses)
        return ReducedPlug.of(surveyed(cavity, rigs, band)) if band else None

    strayed = [s for s in one_at_a_time(tolerances) + all_at_once(tolerances) if s != NOMINAL]
    groups = by_shape(strayed)
    plugs = zip(groups, side_by_side(solve, groups, job.threads), strict=True)
    job.write("strayed", reduced_dataset({g[0].shape: own for g, own in plugs if own}), KIND)

    variations = [s for t in tolerances_of(settings, flexible=False) for s in t.scenarios()]
    rows = np.array([changes.get(s, np.zeros(len(frequencies))) for s in variations])
    deviation = level_db(pressure / join_complex(response, "ideal")) + rows
    dataset = xr.Dataset(
        {"level_change": (("variation", "frequency"), rows, {"units": "dB"})},
        frequency_coordinate(frequencies)
        | {"variation": xr.Variable("variation", [s.name for s in variations])},
        {"max_change_db": float(abs(rows).max()), "max_deviation_db": float(abs(deviation).max())},
    )
    job.write("tolerances", dataset)
