"""A stored design as the air of each scenario, from the solver that suits its shape."""

from dataclasses import dataclass
from typing import Protocol

from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.fitted.helmholtz import FittedHelmholtz
from ppipe.acoustics.reduced_plug import ReducedPlug
from ppipe.arrays import Reals
from ppipe.artifacts.meshes import load_layout
from ppipe.artifacts.splines import has_section, stored_section
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.scenarios import Scenario
from ppipe.geometry.driver import Driver
from ppipe.geometry.rings.section import Section
from ppipe.stages.inputs import wedge_and_level_set
from ppipe.stages.job import Job
from ppipe.study.fitted import JUDGING_ORDER, fitted_helmholtz
from ppipe.study.inputs import StudyInputs
from ppipe.study.solver import helmholtz_of


class Plug(Protocol):
    @property
    def driver(self) -> Driver: ...

    def cavity(self, scenario: Scenario) -> Cavity:
        """Raises `ShapeError` if the scenario closes the plug."""

    def with_exit(self, nominal: Cavity) -> ReducedPlug:
        """The solved nominal part, with its pressure over the exit."""


@dataclass(frozen=True, eq=False)
class CutPlug:
    scenarios: CutScenarios
    phi: Reals

    @property
    def driver(self) -> Driver:
        return self.scenarios.wedge.layout.driver

    def cavity(self, scenario: Scenario) -> Cavity:
        return self.scenarios.build(scenario, self.phi, keep=False).cavity

    def with_exit(self, nominal: Cavity) -> ReducedPlug:
        return ReducedPlug.of(nominal, self.scenarios.helmholtz.exit_samples)


@dataclass(frozen=True, eq=False)
class FittedPlug:
    helmholtz: FittedHelmholtz
    section: Section

    @property
    def driver(self) -> Driver:
        return self.helmholtz.driver

    def cavity(self, scenario: Scenario) -> Cavity:
        return self.helmholtz.cavity(self.helmholtz.blocks.nodes(self.section, *scenario.shape))

    def with_exit(self, nominal: Cavity) -> ReducedPlug:
        nodes = self.helmholtz.blocks.nodes(self.section)
        return ReducedPlug.of(nominal, lambda _, basis: self.helmholtz.exit_samples(nodes, basis))


def section_in(job: Job) -> Section | None:
    """The job's design, if it is one of splines."""
    design = job.read("design", "design")
    if not has_section(design):
        return None
    return stored_section(design, load_layout(job.inputs["mesh"]).driver)


def plug_of(job: Job, inputs: StudyInputs, top: float = 0.0) -> Plug:
    """The job's design, with a solver that holds to the band's end, or to `top` if higher."""
    if section := section_in(job):
        solver = fitted_helmholtz(
            job.settings, section, inputs.motion, order=JUDGING_ORDER, top=top
        )
        return FittedPlug(solver, section)
    wedge, phi = wedge_and_level_set(job)
    helmholtz = helmholtz_of(job.settings, wedge, motion=inputs.motion)
    return CutPlug(CutScenarios(wedge, helmholtz, fitted_to=phi), phi)
