"""The part of the stage `system` that only a horn's sound field has: polars, and their files."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from ppipe.artifacts.atomic import atomic_path, write_text
from ppipe.artifacts.netcdf import split_complex
from ppipe.attached.horn.radiation import Radiation
from ppipe.formats.exit_velocity import exit_velocity_text
from ppipe.formats.frd_zma import frd_text
from ppipe.stages.job import Job

_ANGLES = np.arange(0.0, 91, 5)
_RINGS = 20


def polar_results(plug: Radiation, piston: Radiation, plug_delay: float) -> xr.Dataset:
    """`piston` is the lumped driver's. The delay is that from the diaphragm to the exit."""
    delay = plug_delay + plug.throat.length / plug.throat.air.speed_of_sound
    early = plug.pressure(_ANGLES) * np.exp(2j * np.pi * plug.frequencies[:, None] * delay)
    polar = ("frequency", "angle")
    phase = {"units": "degree", "delay_removed": delay}
    return xr.Dataset(
        {
            "polar_level": (polar, plug.level(_ANGLES), {"units": "dB"}),
            "polar_phase": (polar, np.angle(early, deg=True), phase),
            "piston_polar_level": (polar, piston.level(_ANGLES), {"units": "dB"}),
            "directivity_index": ("frequency", plug.directivity_index, {"units": "dB"}),
            "power_response": ("frequency", plug.power_response, {"units": "dB"}),
            "beamwidth": ("frequency", plug.beamwidth, {"units": "degree"}),
            **split_complex("exit_pressure", ("frequency", "exit_mode"), plug.amplitudes, "Pa"),
        },
        coords={"angle": ("angle", _ANGLES, {"units": "degree"})},
    )


def export_polars(job: Job, results: xr.Dataset, plug: Radiation, header: Sequence[str]) -> None:
    with atomic_path(job.outputs["polars"]) as folder:
        folder.mkdir()
        for angle in _ANGLES:
            _write_angle(folder, results.sel(angle=angle), header)
    edges = np.linspace(0, plug.throat.exit_radius, _RINGS + 1)
    text = exit_velocity_text(header, plug.frequencies, edges, plug.ring_velocities(edges))
    write_text(job.outputs["exit_velocity"], text)


def _write_angle(folder: Path, at_angle: xr.Dataset, header: Sequence[str]) -> None:
    angle, delay = float(at_angle["angle"]), at_angle["polar_phase"].attrs["delay_removed"]
    notes = [
        f"The far field {angle:g} degrees from the axis, scaled to 1 m from the mouth's centre, in "
        "dB SPL re 20 uPa.",
        "The phase is against the voltage and referred to the mouth's centre. The same delay of "
        f"{delay * 1e6:.2f} us, from the diaphragm to the mouth, is taken off at every angle.",
    ]
    columns = (at_angle[name].to_numpy() for name in ("frequency", "polar_level", "polar_phase"))
    # VituixCAD reads the plane and the angle from the name.
    (folder / f"driver hor {angle:g}.frd").write_bytes(
        frd_text([*header, *notes], *columns).encode()
    )
