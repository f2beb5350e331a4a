"""Whole drivers with each shape of diaphragm, in ppipe and in the body-fitted model."""

from functools import cached_property
from pathlib import Path

import numpy as np

from benchmarks.verification.diaphragms import foil_of
from benchmarks.verification.outline import outline
from benchmarks.verification.whole_driver import WholeDriver
from ppipe.acoustics.solution import Solution
from ppipe.artifacts.splines import exact_level_set, stored_section
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.scenarios import NOMINAL
from ppipe.geometry.level_set import baseline_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.study.checking.validation import validate
from ppipe.study.designs import design_named
from ppipe.study.diaphragm import is_flexible, motion_of
from ppipe.study.fitted import REFINED_ORDER, fitted_helmholtz
from ppipe.study.geometry import layout_of, limits_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.solver import helmholtz_of
from ppipe.study.system import system_of
from ppipe.study.tasks import task_of
from ppipe.units import MM


def _one_inch(**geometry):
    common = {"chamber_depth_mm": 0.4, "plug_length_mm": 24, "exit_diameter_mm": 25.4}
    return {
        "geometry": {"layout": "annular", "compression_ratio": 8, **common, **geometry},
        "frequencies": {"min_hz": 2000, "max_hz": 20000},
        "manufacturing": {"min_wall_mm": 0.5, "min_gap_mm": 0.5, "taper_mm": 4},
    }


_DOME = {"diaphragm_diameter_mm": 44, "dome_height_mm": 9.1}
_RING = {
    "shape": "ring",
    "diaphragm_diameter_mm": 48,
    "ring_inner_diameter_mm": 28,
    "ring_depth_mm": 2.5,
    "compression_ratio": 6,
}
_CONE = {
    "layout": "annular",
    "shape": "cone",
    "diaphragm_diameter_mm": 130,
    "cone_depth_mm": 25,
    "dust_cap_diameter_mm": 45,
    "dust_cap_height_mm": 10,
    "chamber_depth_mm": 2.5,
    "plug_length_mm": 70,
    "exit_diameter_mm": 65,
    "compression_ratio": 5,
}
SHAPES = {
    "dome": _one_inch(**_DOME),
    "titanium dome": _one_inch(**_DOME)
    | {"diaphragm": {"material": "titanium", "thickness_um": 30}},
    "convex dome": _one_inch(shape="convex_dome", slits=2, **_DOME),
    "flat disc": _one_inch(profile_mm=[[0, 0], [18, 0]]),
    "ring": _one_inch(**_RING),
    "polyimide ring": _one_inch(**_RING)
    | {"diaphragm": {"material": "polyimide", "thickness_um": 75}},
    "cone": {
        "geometry": _CONE,
        "frequencies": {"min_hz": 300, "max_hz": 5000},
        "manufacturing": {"min_wall_mm": 1.2, "min_gap_mm": 2, "taper_mm": 10},
    },
}


class Case:
    """A driver on a plane-wave tube. Levels are in dB SPL."""

    def __init__(self, sections, frequencies=60, evaluations=8):
        raw = {"designs": ["system"], "optimizer": {"max_evaluations": evaluations}, **sections}
        self.settings = settings = validate(raw, Path.cwd()).settings
        self.wedge = mesh_wedge(layout_of(settings), settings.mesh.size_mm * MM)
        self.baseline = baseline_level_set(self.wedge, limits_of(settings))
        band = settings.frequencies
        self.band = np.geomspace(band.min_hz, band.max_hz, frequencies)
        self._inputs = StudyInputs(motion=motion_of(settings) if is_flexible(settings) else None)
        self.system = system_of(settings, self.wedge.layout.driver, self._inputs)
        self._helmholtz = helmholtz_of(settings, self.wedge, motion=self._inputs.motion)

    def optimized_error(self):
        """The error of the spline rings that the study's limits bring, in their own solver."""
        task = task_of(self.settings, self.wedge, design_named("system"), self._inputs)
        design, _ = task.result(task.run(self.settings), self.settings.optimizer.max_evaluations)
        section = stored_section(design, self.wedge.layout.driver)
        solver = fitted_helmholtz(self.settings, section, self._inputs.motion, order=REFINED_ORDER)
        level = self._respond(solver.cavity(solver.blocks.nodes(section)), self.band).level
        wedge, phi = exact_level_set(design, self.wedge, design["phi"].values)
        return abs(level - self.body_fitted_level(phi, wedge=wedge)).max()

    def response(self, phi, frequencies, scenario=NOMINAL):
        """ppipe's, on the working mesh."""
        scenarios = CutScenarios(self.wedge, self._helmholtz, fitted_to=phi)
        return self._respond(scenarios.build(scenario, phi).cavity, frequencies)

    def refined_response(self, phi, frequencies):
        return self._respond(CutScenarios(self.wedge, self._helmholtz).refine(phi), frequencies)

    def _respond(self, cavity, frequencies):
        return self.system.respond(Solution.with_rig(cavity, self.system.rig, frequencies).readings)

    @cached_property
    def _foil(self):
        return foil_of(self.wedge.layout.driver.profile, self.settings.diaphragm, self.band[-1])

    def body_fitted_level(self, phi, scenario=NOMINAL, wedge=None):
        air, motor = outline(wedge or self.wedge, phi, *scenario.shape), self.system.drive.motor
        model = WholeDriver(air, self._foil, motor, self.system.air, self.band[-1])
        return model.sweep(self.band).level[:, 0]

    def error(self, phi):
        """The largest on the refined mesh, which a study's figures as built rest on."""
        return abs(self.refined_response(phi, self.band).level - self.body_fitted_level(phi)).max()

    def change_errors(self, phi, scenarios):
        """The largest in the change of level that each scenario makes."""
        nominal, *others = (
            self.response(phi, self.band, each).level - self.body_fitted_level(phi, each)
            for each in (NOMINAL, *scenarios)
        )
        return [abs(error - nominal).max() for error in others]

    def lumped_error(self, frequency=20.0):
        """Against the tube's pressure for the flow that the foil's own swept area makes."""
        air, response = self.system.air, self.response(self.baseline, np.array([frequency]))
        flow = 2 * np.pi * frequency * abs(response.displacement[0, 0]) * self._foil.swept_area
        pressure = air.density * air.speed_of_sound * flow / self.wedge.layout.driver.exit_area
        return abs(response.level[0] - 20 * np.log10(pressure / 20e-6))
