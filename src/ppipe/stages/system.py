"""Join a design's reduced plugs to motor, diaphragm and load: what the whole driver does."""

import numpy as np
import xarray as xr

from ppipe.acoustics.ports import EXIT, Readings
from ppipe.artifacts.as_built import as_built_dataset, flexing_dataset, smoothness_dataset
from ppipe.artifacts.designs import frequency_coordinate
from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.netcdf import split_complex
from ppipe.artifacts.reduced_plugs import load_reduced
from ppipe.attached.contact import contact_level
from ppipe.attached.horn.radiation import Radiation
from ppipe.attached.system import SystemResponse, group_delay
from ppipe.design.as_built import AsBuilt
from ppipe.design.objectives.system import SystemLevel
from ppipe.design.ripple import RippleGrid
from ppipe.design.scenarios import NOMINAL, all_at_once, one_at_a_time
from ppipe.design.smoothness import Smoothness
from ppipe.stages.job import Job
from ppipe.stages.measurements import measurements
from ppipe.stages.polars import export_polars, polar_results
from ppipe.stages.system_texts import FAR_LEVELS, descriptions, export_curves, heading
from ppipe.study.assumptions import assumptions
from ppipe.study.bands import system_frequencies
from ppipe.study.inputs import StudyInputs
from ppipe.study.scenarios import tolerances_of
from ppipe.study.system import judged_band, system_of, target_level
from ppipe.units import MM


def run(job: Job) -> None:
    settings, inputs = job.settings, StudyInputs.stored(job.inputs)
    driver, frequencies = load_mesh(job.inputs["mesh"]).layout.driver, system_frequencies(settings)
    system = system_of(settings, driver, inputs)
    goal = SystemLevel(system, target_level(settings, system, inputs))
    plugs = {**load_reduced(job.inputs["strayed"]), **load_reduced(job.inputs["nominal"])}
    refined = load_reduced(job.inputs["refined"]).get(NOMINAL.shape)
    plug = plugs[NOMINAL.shape]
    readings = plug.answer(frequencies, system.rig).readings
    response, lumped = system.respond(readings), system.lumped(frequencies)

    results = _curves(job, goal, readings, response, lumped)
    touching = contact_level(
        driver, system.drive.motion, response, settings.tolerances.chamber_mm * MM
    )
    results["contact_level"] = ("frequency", touching, {"units": "dB"})
    results.update(measurements(job, frequencies))
    results.attrs |= descriptions(job, system.drive.motor)
    results.attrs["warnings"] = "\n".join(assumptions(settings, driver.diaphragm_area))
    parts = []
    if band := judged_band(settings, inputs):
        tolerances = tolerances_of(settings, bool(inputs.motion))
        scenarios = one_at_a_time(tolerances) + all_at_once(tolerances)
        built = AsBuilt(goal, band, scenarios, plugs, refined)
        smoothness = Smoothness(RippleGrid(*band), scenarios, built.units)
        parts += [as_built_dataset(built), smoothness_dataset(smoothness)]
        if "second" in job.inputs and (second := load_reduced(job.inputs["second"])):
            results.attrs["second_solver_db"] = built.difference_db(second[NOMINAL.shape])
    if inputs.motion:
        rigid = plug.answer(frequencies, system.rigid().rig).readings
        results["rigid_level"] = ("frequency", system.level(rigid), {"units": "dB"})
        parts.append(flexing_dataset(driver, inputs.motion, response))
    if horn := inputs.throat:
        own, piston = (
            Radiation(horn, frequencies, r.at(EXIT, horn.modes)) for r in (readings, lumped)
        )
        results.update(polar_results(own, piston, results.attrs["delay"]))
        export_polars(job, results, own, heading(job, results))
    job.write(
        "system", xr.merge([results, *parts], combine_attrs="no_conflicts", compat="override")
    )
    export_curves(job, results)


def _curves(
    job: Job, goal: SystemLevel, readings: Readings, response: SystemResponse, lumped: Readings
) -> xr.Dataset:
    system, frequencies, throat = goal.system, readings.frequencies, response.throat_pressure
    phasor = system.heard(readings) if job.settings.system.level in FAR_LEVELS else throat
    ideal = system.rigid().respond(lumped)
    real = {
        "radiated_power": (response.radiated_power, "W"),
        "efficiency": (response.efficiency, "1"),
        "excursion": (response.excursion, "m"),
        "level": (response.level, "dB"),
        "phase": (np.angle(phasor, deg=True), "degree"),
        "lumped_level": (ideal.level, "dB"),
        "target_level": (goal.target(frequencies), "dB"),
    }
    return xr.Dataset(
        {
            **split_complex("load", "frequency", system.load.impedance(frequencies), "1"),
            **split_complex("impedance", "frequency", response.impedance, "ohm"),
            **split_complex("throat_pressure", "frequency", throat, "Pa"),
            **{name: ("frequency", data, {"units": unit}) for name, (data, unit) in real.items()},
        },
        frequency_coordinate(frequencies),
        {"delay": float(np.median(group_delay(frequencies, throat / ideal.throat_pressure)))},
    )
