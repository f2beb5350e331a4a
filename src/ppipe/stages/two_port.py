"""Reduce the nominal part to a few small matrices, so that a motor and a load need no 3D solve."""

import xarray as xr

from ppipe.acoustics.rig import bare_rig
from ppipe.acoustics.solution import Solution
from ppipe.acoustics.two_port import plug_two_port
from ppipe.artifacts.designs import frequency_coordinate
from ppipe.artifacts.netcdf import split_complex
from ppipe.artifacts.reduced_plugs import KIND, reduced_dataset
from ppipe.design.scenarios import NOMINAL
from ppipe.stages.job import Job
from ppipe.stages.plugs import plug_of
from ppipe.study.bands import system_frequencies
from ppipe.study.inputs import StudyInputs
from ppipe.study.surveys import surveyed_throughout


def run(job: Job) -> None:
    settings, inputs = job.settings, StudyInputs.stored(job.inputs)
    plug, frequencies = plug_of(job, inputs, settings.system.max_hz), system_frequencies(settings)
    driver, cavity = plug.driver, plug.cavity(NOMINAL)
    air, ports = cavity.air, cavity.ports
    solution = Solution.with_rig(cavity, bare_rig(air), frequencies)
    readings = solution.fields.readings
    transfer = plug_two_port(air, frequencies, ports, readings, driver.waveguide_length)
    dataset = xr.Dataset(
        split_complex("transfer", ("frequency", "row", "column"), transfer, "1"),
        frequency_coordinate(frequencies),
        {
            "meaning": "[p, U] at the diaphragm = transfer @ [p, U] at the plug's exit",
            "element_units": "[[1, Pa s m-3], [m3 Pa-1 s-1, 1]]",
            "diaphragm_area": ports.diaphragm_area,
            "exit_area": ports.exit_area,
            "chamber_depth": driver.chamber_depth,
        },
    )
    job.write("two_port", dataset)

    cavity = surveyed_throughout(solution.cavity, settings, driver, inputs)
    job.write("nominal", reduced_dataset({NOMINAL.shape: plug.with_exit(cavity)}), KIND)
