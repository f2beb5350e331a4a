"""What each kind of shape is asked for, and what it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import xarray as xr

from ppipe.acoustics.method import Method
from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.shapes.base import Shape
from ppipe.geometry.wedge import Wedge
from ppipe.study.designs.base import Design
from ppipe.study.inputs import StudyInputs
from ppipe.study.solver import helmholtz_of, method_of


class Start(NamedTuple):
    """A design to go on from."""

    design: xr.Dataset
    wedge: Wedge  # that its φ is on


@dataclass(frozen=True, eq=False)
class Request:
    settings: Settings
    wedge: Wedge
    design: Design
    inputs: StudyInputs
    start: Start | None
    in_rounds: bool  # whether its errors are in dB, and need fewer digits
    method: Method | None  # in place of the one that suits the optimizer

    @property
    def is_kept(self) -> bool:
        """Whether the start stays as it is, because no evaluation is allowed."""
        return not self.settings.optimizer.max_evaluations

    def cut_scenarios(self) -> CutScenarios:
        settings, own = self.settings, method_of(self.settings)
        method = self.method or (own.for_levels() if self.in_rounds else own)
        helmholtz = helmholtz_of(
            settings, self.wedge, self.design.lossy, self.inputs.motion, method
        )
        return CutScenarios(self.wedge, helmholtz, settings.mesh.max_refined_cells)


class Stored(NamedTuple):
    design: xr.Dataset
    own_mesh: Wedge | None = None  # that its φ is on, if that is not the study's


class Offer(NamedTuple):
    shape: Shape
    method: str  # of the optimizer
    stored: Callable[[Reals], Stored]
    starts: Sequence[Reals] = ()  # if there are several, to try for the nominal part first
    notice: str = ""  # for the user, if this is not the shape that the study was to get
