"""Recompute a design on a finer mesh with the same wall, and see where the model is stretched."""

from dataclasses import replace

import numpy as np

from ppipe.acoustics.air import NARROW_LAYERS
from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.artifacts.netcdf import join_complex
from ppipe.artifacts.responses import pressure_dataset
from ppipe.geometry.gaps import gap_widths
from ppipe.geometry.refine import refined
from ppipe.stages.inputs import wedge_and_level_set
from ppipe.stages.job import Job
from ppipe.stages.stage import PHYSICS, Stage, Work, working_cells
from ppipe.study.air import air_of
from ppipe.study.solver import method_of
from ppipe.study.target import target_of
from ppipe.units import level_db

_REFINEMENT = 8  # every tetrahedron is split in eight

STAGE = Stage(
    settings=(*PHYSICS, "target", "mesh.max_refined_cells"),
    inputs=("mesh", "design", "response"),
    outputs={"verification": "{design}/verification.nc"},
    work=Work(
        sweeps=3,
        cells=lambda settings, design: max(
            cells := working_cells(settings, design),
            min(_REFINEMENT * cells, settings.mesh.max_refined_cells),
        ),
    ),
)

_LOOSEST_TOLERANCE = 1e-2  # pressures err by about its square, far below the mesh's error


def run(job: Job) -> None:
    wedge, phi = wedge_and_level_set(job)
    response = job.read("response", "response")
    frequencies, pressure = response["frequency"].values, join_complex(response, "pressure")
    air, method = air_of(job.settings), method_of(job.settings)
    method = replace(method, direct=False, tolerance=max(method.tolerance, _LOOSEST_TOLERANCE))

    plain = Helmholtz(wedge, wedge.copies, air, replace(method, seal_thin_walls=False), phi)
    leaky = plain.solve(phi, frequencies).ports.pressure
    del plain
    refined_cells, finer = 0, np.full_like(pressure, np.nan)
    if 8 * len(wedge.tetrahedra) <= job.settings.mesh.max_refined_cells:
        mesh, finer_phi = refined(wedge, phi)
        refined_cells = len(mesh.tetrahedra)
        helmholtz = Helmholtz(mesh, wedge.copies, air, method, finer_phi)
        finer = helmholtz.solve(finer_phi, frequencies).ports.pressure

    areas, widths = gap_widths(wedge, phi)
    layer = float(air.viscous_layer(frequencies.min()))
    narrowest = min(widths.min(initial=np.inf), wedge.layout.narrowest_entrance)
    dataset = pressure_dataset(frequencies, finer, target_of(job.settings, wedge.layout.driver))
    dataset = dataset.assign_attrs(
        cells=refined_cells,
        difference_db=float(abs(level_db(finer / pressure)).max()),
        leak_db=float(abs(level_db(leaky / pressure)).max()),
        narrow_share=float(areas[widths < NARROW_LAYERS * layer].sum() / (areas.sum() or 1.0)),
        narrowest_gap=float(min(narrowest, wedge.layout.driver.chamber_depth)),
        viscous_layer=layer,
    )
    job.write("verification", dataset)
