"""Recompute a design on a finer mesh with the same wall, and see where the model is stretched."""

from dataclasses import replace

import numpy as np

from ppipe.acoustics.air import NARROW_LAYERS
from ppipe.acoustics.reduced_plug import ReducedPlug
from ppipe.acoustics.rig import bare_rig
from ppipe.acoustics.solution import Solution
from ppipe.artifacts.netcdf import join_complex
from ppipe.artifacts.reduced_plugs import KIND, reduced_dataset
from ppipe.artifacts.responses import pressure_dataset
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.scenarios import NOMINAL
from ppipe.design.survey import surveyed
from ppipe.geometry.gaps import gap_widths
from ppipe.stages.inputs import wedge_and_level_set
from ppipe.stages.job import Job
from ppipe.stages.plugs import FittedPlug, section_in
from ppipe.study.fitted import REFINED_ORDER, fitted_helmholtz
from ppipe.study.inputs import StudyInputs
from ppipe.study.solver import helmholtz_of, method_of
from ppipe.study.surveys import rigs_to_hold
from ppipe.study.system import judged_band
from ppipe.study.target import target_of
from ppipe.units import level_db


def run(job: Job) -> None:
    settings, inputs = job.settings, StudyInputs.stored(job.inputs)
    wedge, phi = wedge_and_level_set(job)
    response = job.read("response", "response")
    frequencies, pressure = response["frequency"].values, join_complex(response, "pressure")
    method = method_of(settings).for_checks()
    plain = helmholtz_of(
        settings, wedge, True, inputs.motion, replace(method, seal_thin_walls=False)
    )
    air, leaky = plain.air, plain.solve(phi, frequencies).readings.pressure
    scenarios = CutScenarios(wedge, plain.with_method(method), settings.mesh.max_refined_cells)
    finer, cavity = np.full_like(pressure, np.nan), None
    if scenarios.refined_cells:
        cavity = scenarios.refine(phi)
        finer = Solution.with_rig(cavity, bare_rig(air), frequencies).readings.pressure
    second = None
    if section := section_in(job):  # the cut elements are then the second solver
        solver = fitted_helmholtz(settings, section, inputs.motion, method, REFINED_ORDER)
        second, cavity = (
            cavity or scenarios.helmholtz.cavity(phi),
            FittedPlug(solver, section).cavity(NOMINAL),
        )
    band = judged_band(settings, inputs)
    rigs = rigs_to_hold(settings, wedge.layout.driver, inputs, [NOMINAL.stiffness]) if band else []
    for role, own in (("refined", cavity), ("second", second)):
        plugs = {NOMINAL.shape: ReducedPlug.of(surveyed(own, rigs, band))} if own and band else {}
        job.write(role, reduced_dataset(plugs), KIND)

    areas, widths = gap_widths(wedge, phi)
    layer = float(air.viscous_layer(frequencies.min()))
    narrowest = min(widths.min(initial=np.inf), wedge.layout.narrowest_entrance)
    dataset = pressure_dataset(frequencies, finer, target_of(job.settings, wedge.layout.driver))
    dataset = dataset.assign_attrs(
        cells=scenarios.refined_cells,
        difference_db=float(abs(level_db(finer / pressure)).max()),
        leak_db=float(abs(level_db(leaky / pressure)).max()),
        narrow_share=float(areas[widths < NARROW_LAYERS * layer].sum() / (areas.sum() or 1.0)),
        narrowest_gap=float(min(narrowest, wedge.layout.driver.chamber_depth)),
        viscous_layer=layer,
    )
    job.write("verification", dataset)
