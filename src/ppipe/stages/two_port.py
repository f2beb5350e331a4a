"""Reduce a design to its two-port, so that a motor and a horn need no further solve."""

import xarray as xr

from ppipe.acoustics.two_port import plug_two_port
from ppipe.artifacts.designs import frequency_coordinate
from ppipe.artifacts.netcdf import split_complex
from ppipe.stages.inputs import wedge_and_level_set
from ppipe.stages.job import Job
from ppipe.stages.stage import PHYSICS, Stage, Work
from ppipe.study.bands import system_frequencies
from ppipe.study.solver import helmholtz_of

STAGE = Stage(
    settings=(*PHYSICS, "system.min_hz", "system.max_hz", "system.points"),
    inputs=("mesh", "design"),
    outputs={"two_port": "{design}/two_port.nc"},
    work=Work(sweeps=6),
)


def run(job: Job) -> None:
    wedge, phi = wedge_and_level_set(job)
    driver, helmholtz = wedge.layout.driver, helmholtz_of(job.settings, wedge)
    ports = helmholtz.solve(phi, system_frequencies(job.settings)).ports
    transfer = plug_two_port(ports, helmholtz.air, driver.waveguide_length)
    dataset = xr.Dataset(
        split_complex("transfer", ("frequency", "row", "column"), transfer, "1"),
        frequency_coordinate(ports.frequencies),
        {
            "meaning": "[p, U] at the diaphragm = transfer @ [p, U] at the plug's exit",
            "element_units": "[[1, Pa s m-3], [m3 Pa-1 s-1, 1]]",
            "diaphragm_area": ports.diaphragm_area,
            "exit_area": ports.exit_area,
            "chamber_depth": driver.chamber_depth,
        },
    )
    job.write("two_port", dataset)
