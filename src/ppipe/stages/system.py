"""Join a design's two-port to the motor and the load: level, impedance, FRD and ZMA."""

import numpy as np
import xarray as xr

from ppipe import units
from ppipe.acoustics.wavefront import radial_cutoff
from ppipe.arrays import Reals
from ppipe.artifacts.atomic import write_text
from ppipe.artifacts.netcdf import join_complex, split_complex
from ppipe.attached.motor import Motor
from ppipe.attached.system import System, SystemResponse, plug_delay
from ppipe.formats.frd_zma import Measurement, frd_text, read_frd, read_zma, zma_text
from ppipe.stages.job import Job
from ppipe.stages.stage import Stage
from ppipe.study.air import air_of
from ppipe.study.motor import illustrative_keys
from ppipe.study.system import assumptions, system

STAGE = Stage(
    settings=("air", "motor", "load", "system"),
    inputs=("two_port",),
    outputs={
        "system": "{design}/system.nc",
        "frd": "{design}/driver.frd",
        "zma": "{design}/driver.zma",
    },
)

_LIMITS = "The model assumes a rigid diaphragm, small signals and a plane wave at the throat."
_LEVEL_REFERENCES = {
    "throat": "the plane wave's pressure at the throat, which is the plug's exit",
    "half_space": "the pressure at 1 m with the radiated power spread evenly over a half space",
}
# More rows than a plot can show would only swell the report.
_MAX_MEASURED_ROWS = 2000


def run(job: Job) -> None:
    settings, air = job.settings, air_of(job.settings)
    plug = job.read("two_port", "two_port")
    frequencies = plug["frequency"].to_numpy()
    areas = float(plug.attrs["diaphragm_area"]), float(plug.attrs["exit_area"])
    model = system(settings, air, job.inputs, areas, frequencies, "system")
    response = model.respond(join_complex(plug, "transfer"), *areas)
    lumped = model.respond_lumped(float(plug.attrs["chamber_depth"]), *areas)

    results = _results(model, response, lumped.level, _target(job, frequencies, lumped.level))
    results.update(_measurements(job, frequencies))
    cutoff = radial_cutoff(air, np.sqrt(areas[1] / np.pi))
    results.attrs = {
        "limits": f"{_LIMITS} That wave may not be plane above {cutoff / 1e3:.1f} kHz.",
        **_descriptions(job),
        **_motor_values(model.motor),
        "motor_is_illustrative": bool(illustrative_keys(settings.motor)),
        "delay": plug_delay(frequencies, response.throat_pressure, lumped.throat_pressure),
        "warnings": "\n".join(assumptions(settings, air, job.inputs, areas)),
    }
    job.write("system", results)
    _export(job, results)


def _target(job: Job, frequencies: Reals, lumped_level: Reals) -> Reals:
    level = lumped_level
    if "target_file" in job.inputs:
        curve = read_frd(job.inputs["target_file"]).magnitude
        covered = curve.covers(frequencies)
        level = np.full(frequencies.shape, np.nan)
        level[covered] = curve.at(frequencies[covered], "system")
    return level + job.settings.system.target_offset_db


def _results(model: System, response: SystemResponse, lumped: Reals, target: Reals) -> xr.Dataset:
    real = {
        "radiated_power": (response.radiated_power, "W"),
        "efficiency": (response.efficiency, "1"),
        "excursion": (response.excursion, "m"),
        "level": (response.level, "dB"),
        "phase": (np.angle(response.throat_pressure, deg=True), "degree"),
        "lumped_level": (lumped, "dB"),
        "target_level": (target, "dB"),
    }
    return xr.Dataset(
        {
            **split_complex("load", "frequency", model.load, "1"),
            **split_complex("impedance", "frequency", response.impedance, "ohm"),
            **split_complex("throat_pressure", "frequency", response.throat_pressure, "Pa"),
            **{name: ("frequency", data, {"units": unit}) for name, (data, unit) in real.items()},
        },
        coords={"frequency": ("frequency", model.frequencies, {"units": "Hz"})},
    )


def _measurements(job: Job, frequencies: Reals) -> dict[str, xr.Variable]:
    kinds = {
        "measured_frd": (read_frd, "measured_level", "dB", "measured_phase"),
        "measured_zma": (read_zma, "measured_impedance", "ohm", "measured_impedance_phase"),
    }
    variables = {}
    for role, (read, magnitude, unit, phase) in kinds.items():
        if role in job.inputs:
            measured, axis = read(job.inputs[role]), f"{role}_frequency"
            rows, curve = _rows_to_keep(measured, frequencies), measured.magnitude
            variables[axis] = xr.Variable(axis, curve.frequencies[rows], {"units": "Hz"})
            variables[magnitude] = xr.Variable(axis, curve.values[rows], {"units": unit})
            variables[phase] = xr.Variable(axis, measured.phase[rows], {"units": "degree"})
    return variables


def _rows_to_keep(measured: Measurement, band: Reals) -> list[int]:
    found = measured.magnitude.frequencies
    if found.size <= _MAX_MEASURED_ROWS:
        return list(range(found.size))
    rows = np.searchsorted(found, np.geomspace(band[0], band[-1], _MAX_MEASURED_ROWS))
    return np.unique(np.minimum(rows, found.size - 1)).tolist()


def _descriptions(job: Job) -> dict[str, str]:
    load, settings = job.settings.load, job.settings.system
    if load.kind == "file":
        driven = f"the throat impedance in {job.inputs['load_file'].name}"
    elif load.kind == "tube":
        driven = "a plane-wave tube"
    else:
        size = f"{load.length_mm:g} mm long with a mouth of {load.mouth_area_cm2:g} cm2"
        driven = f"the {load.kind} horn, {size}"
    file = job.inputs.get("target_file")
    offset = f" {settings.target_offset_db:+g} dB" if settings.target_offset_db else ""
    return {
        "load": driven,
        "target": (file.name if file else "the lumped driver") + offset,
        "level_reference": f"The level is {_LEVEL_REFERENCES[settings.level]}, in dB SPL re "
        f"20 uPa, at {job.settings.motor.voltage_v:g} V rms.",
    }


def _motor_values(motor: Motor) -> dict[str, float]:
    return {
        "voltage_v": motor.voltage,
        "bl_tm": motor.force_factor,
        "re_ohm": motor.resistance,
        "le_mh": motor.inductance / units.MILLIHENRY,
        "mmd_g": motor.mass / units.GRAM,
        "cms_um_per_n": motor.compliance / units.MICROMETRE,
        "rms_kg_per_s": motor.damping,
    }


def _export(job: Job, results: xr.Dataset) -> None:
    about, frequencies = results.attrs, results["frequency"].to_numpy()
    common = [f"Simulated design '{job.design}' into {about['load']}.", about["limits"]]
    if about["motor_is_illustrative"]:
        common.append("The motor has illustrative values, not those of a real product.")
    level_notes = [
        about["level_reference"],
        "The phase is the throat pressure's against the voltage. It holds the delay from diaphragm "
        f"to throat, about {about['delay'] * 1e6:.0f} us, and none for the horn or the air beyond.",
    ]
    level, phase = results["level"].to_numpy(), results["phase"].to_numpy()
    write_text(job.outputs["frd"], frd_text([*common, *level_notes], frequencies, level, phase))
    note = "The impedance is that at the terminals. Its phase is positive where it is inductive."
    impedance = join_complex(results, "impedance")
    polar = np.abs(impedance), np.angle(impedance, deg=True)
    write_text(job.outputs["zma"], zma_text([*common, note], frequencies, *polar))
