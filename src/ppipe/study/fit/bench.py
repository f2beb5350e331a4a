"""What the diaphragm faced while it was measured, as the impedance Z_air that the coil feels."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.arrays import Complexes, Reals
from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.netcdf import read_dataset
from ppipe.artifacts.splines import exact_level_set
from ppipe.attached.fit.search import air_impedance
from ppipe.attached.motion import rigid_motion
from ppipe.attached.motor import Motor
from ppipe.attached.plane_load import PlaneLoad
from ppipe.attached.webster import piston_impedance
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.geometry.level_set import baseline_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.wedge import Wedge
from ppipe.study.air import air_of
from ppipe.study.diaphragm import is_flexible, motion_of
from ppipe.study.geometry import driver_of, layout_of, limits_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.load import is_field, solve_throat
from ppipe.study.solver import helmholtz_of
from ppipe.study.start import design_files
from ppipe.study.system import system_of
from ppipe.units import CM3, GRAM, MM


def through_plug(
    settings: Settings, frequencies: Reals, open_air: bool, design: Path | None
) -> Complexes:
    """With the study's load or open air at the exit of a stored design, or of the baseline."""
    wedge, phi = _plug(settings, design)
    driver, motion = wedge.layout.driver, motion_of(settings)
    throat = solve_throat(settings) if is_field(settings) and not open_air else None
    inputs = StudyInputs({}, motion if is_flexible(settings) else None, throat)
    at_throat = settings.system.model_copy(update={"level": "throat"})
    system = system_of(settings.model_copy(update={"system": at_throat}), driver, inputs)
    probe = _probe(settings, motion.mass[0, 0])
    system = replace(system, drive=replace(system.drive, motor=probe))
    if open_air:
        radiation = partial(_radiation, system.air, driver.exit_area)
        load = PlaneLoad(system.air, radiation, driver.exit_area, driver.waveguide_length)
        system = replace(system, load=load, ears=load.throat)
    helmholtz = helmholtz_of(settings, wedge, motion=inputs.motion)
    readings = helmholtz.solve(phi, frequencies, system.rig).readings
    return air_impedance(probe, frequencies, system.respond(readings).impedance)


def without_plug(settings: Settings, frequencies: Reals) -> Complexes:
    """Of a rigid piston in a baffle, which carries as much air as one with both sides free."""
    air, area = air_of(settings), float(rigid_motion(driver_of(settings).profile).swept[0])
    rho_c = air.density * air.speed_of_sound
    impedance: Complexes = rho_c * area * _radiation(air, area, frequencies)
    if volume := _rear_volume(settings):
        impedance += rho_c * area**2 / (1j * air.wavenumber(frequencies) * volume)
    return impedance


def _plug(settings: Settings, design: Path | None) -> tuple[Wedge, Reals]:
    if design is None:
        wedge = mesh_wedge(layout_of(settings), settings.mesh.size_mm * MM)
        return wedge, baseline_level_set(wedge, limits_of(settings))
    design_file, mesh_file = design_files(design.absolute())
    wedge, own = load_mesh(mesh_file), driver_of(settings)
    stored = wedge.layout.driver
    if (stored.profile, stored.exit_radius) != (own.profile, own.exit_radius):
        raise PpipeError(
            f"{design} was made for another diaphragm or exit than this study's. Use the study "
            "file that made it."
        )
    found = read_dataset(design_file, "design")
    return exact_level_set(found, wedge, found["phi"].to_numpy())


def _probe(settings: Settings, least_mass: float) -> Motor:
    """Any motor would do. One of ordinary size keeps the rounding small."""
    return Motor(10.0, 6.0, 0.0, least_mass + GRAM, 1e-4, 3.0, _rear_volume(settings), 1.0)


def _rear_volume(settings: Settings) -> float | None:
    return (settings.motor.rear_volume_cm3 or 0) * CM3 or None


def _radiation(air: Air, area: float, frequencies: Reals) -> Complexes:
    return piston_impedance(air.wavenumber(frequencies) * np.sqrt(area / np.pi))
