"""The response of a design whose walls or chamber are a little off."""

import numpy as np
import xarray as xr

from ppipe.artifacts.designs import frequency_coordinate
from ppipe.artifacts.netcdf import join_complex
from ppipe.errors import ShapeError
from ppipe.geometry.deviations import with_deeper_chamber, with_thicker_walls
from ppipe.stages.inputs import wedge_and_level_set
from ppipe.stages.job import Job
from ppipe.stages.progress import say
from ppipe.stages.stage import PHYSICS, Stage, Work
from ppipe.study.solver import helmholtz_of
from ppipe.units import MM, level_db

STAGE = Stage(
    settings=(*PHYSICS, "tolerances"),
    inputs=("mesh", "design", "response"),
    outputs={"tolerances": "{design}/tolerances.nc"},
    work=Work(sweeps=10),
)


def run(job: Job) -> None:
    wedge, phi = wedge_and_level_set(job)
    response = job.read("response", "response")
    frequencies, pressure = response["frequency"].values, join_complex(response, "pressure")
    wall, chamber = job.settings.tolerances.wall_mm * MM, job.settings.tolerances.chamber_mm * MM
    variations = {
        "walls_thicker": with_thicker_walls(wedge, phi, wall),
        "walls_thinner": with_thicker_walls(wedge, phi, -wall),
        "chamber_deeper": (with_deeper_chamber(wedge, chamber), phi),
        "chamber_shallower": (with_deeper_chamber(wedge, -chamber), phi),
    }
    changes = []
    for name, (mesh, level_set) in variations.items():
        try:
            solution = helmholtz_of(job.settings, mesh).solve(level_set, frequencies)
            changes.append(level_db(solution.ports.pressure / pressure))
        except ShapeError:
            say(f"{job.design}: the variation {name} closes the plug, so it has no response.")
            changes.append(np.full(len(frequencies), np.nan))
    deviation = level_db(pressure / join_complex(response, "ideal")) + changes
    dataset = xr.Dataset(
        {"level_change": (("variation", "frequency"), changes, {"units": "dB"})},
        frequency_coordinate(frequencies)
        | {"variation": xr.Variable("variation", list(variations))},
        {
            "max_change_db": float(np.abs(changes).max()),
            "max_deviation_db": float(abs(deviation).max()),
        },
    )
    job.write("tolerances", dataset)
