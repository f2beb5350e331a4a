"""What `system.nc` says in words about its driver, and the FRD and ZMA files that repeat it."""

import numpy as np
import xarray as xr

from ppipe import units
from ppipe.artifacts.atomic import write_text
from ppipe.artifacts.netcdf import join_complex
from ppipe.attached.motor import Motor
from ppipe.formats.frd_zma import frd_text, zma_text
from ppipe.stages.job import Job
from ppipe.study.load import is_field, load_description
from ppipe.study.motor import illustrative_keys

_LEVEL_REFERENCES = {
    "throat": "the plane wave's pressure at the throat, which is the plug's exit",
    "half_space": "the pressure at 1 m with the radiated power spread evenly over a half space",
    "on_axis": "the far field on the axis, scaled to 1 m from the mouth's centre",
    "window": "the far field's mean square over the listening window, scaled to 1 m",
}
FAR_LEVELS = ("on_axis", "window")


def descriptions(job: Job, motor: Motor) -> dict[str, str | float]:
    settings, file = job.settings.system, job.inputs.get("target_file")
    offset = f" {settings.target_offset_db:+g} dB" if settings.target_offset_db else ""
    material = job.settings.diaphragm.material
    dome = "a rigid diaphragm" if material == "rigid" else "a diaphragm that flexes without rocking"
    load = "a round horn" if is_field(job.settings) else "a load that reflects only the plane wave"
    return {
        "limits": f"The model assumes {dome}, small signals and {load}.",
        "diaphragm": material,
        "load": load_description(job.settings),
        "target": (file.name if file else "the lumped driver") + offset,
        "level_reference": f"The level is {_LEVEL_REFERENCES[settings.level]}, in dB SPL re "
        f"20 uPa, at {motor.voltage:g} V rms.",
        **_motor_values(motor),
        "motor_is_illustrative": bool(illustrative_keys(job.settings.motor)),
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


def heading(job: Job, results: xr.Dataset) -> list[str]:
    about = results.attrs
    lines = [f"Simulated design '{job.design}' into {about['load']}.", about["limits"]]
    if about["motor_is_illustrative"]:
        lines.append("The motor has illustrative values, not those of a real product.")
    return lines


def export_curves(job: Job, results: xr.Dataset) -> None:
    about, frequencies, common = results.attrs, results["frequency"].values, heading(job, results)
    if job.settings.system.level in FAR_LEVELS:
        meaning = "The phase is that on the axis against the voltage, at the mouth's centre."
    else:
        meaning = (
            "The phase is the throat pressure's against the voltage. It holds the delay from "
            f"diaphragm to throat, about {about['delay'] * 1e6:.0f} us, and none for the horn or "
            "the air beyond."
        )
    notes, curves = [*common, about["level_reference"], meaning], (results.level, results.phase)
    write_text(job.outputs["frd"], frd_text(notes, frequencies, *(c.values for c in curves)))
    note = "The impedance is that at the terminals. Its phase is positive where it is inductive."
    impedance = join_complex(results, "impedance")
    polar = np.abs(impedance), np.angle(impedance, deg=True)
    write_text(job.outputs["zma"], zma_text([*common, note], frequencies, *polar))
