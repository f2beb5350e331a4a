"""The workflow's steps as calls, for a notebook or a script. See docs/python.md."""

import os
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, get_args

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.meshes import mesh_dataset
from ppipe.artifacts.netcdf import read_dataset
from ppipe.artifacts.responses import response_dataset
from ppipe.artifacts.saving import save_dataset
from ppipe.artifacts.splines import exact_level_set, stored_section
from ppipe.config.settings import DesignName
from ppipe.design import taylor
from ppipe.design.objectives.custom import Custom, ResidualFunction
from ppipe.errors import PpipeError
from ppipe.geometry.level_set import baseline_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.rings.outlines import mesh_of_section
from ppipe.geometry.wedge import Wedge
from ppipe.stages.entrance import best_layout, entrance_candidates
from ppipe.study.bands import evaluation_frequencies
from ppipe.study.checking.system_inputs import user_files
from ppipe.study.checking.validation import load_study, validate
from ppipe.study.designs import design_named
from ppipe.study.designs.base import Design, Rating
from ppipe.study.diaphragm import is_flexible, motion_of
from ppipe.study.geometry import layout_of, limits_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.load import is_field, solve_throat
from ppipe.study.shaping import uses_splines
from ppipe.study.solver import helmholtz_of, method_of
from ppipe.study.start import start_files
from ppipe.study.stored_mesh import mesh_beside, mesh_for_start
from ppipe.study.target import target_of
from ppipe.study.tasks import Task, task_of
from ppipe.units import MM

# A Taylor test's remainders are tiny, so the solver's error must be smaller still.
_EXACT, _EXACT_FITTED = 1e-9, 1e-7
_NAMES = tuple(name for name in get_args(DesignName) if design_named(name).lossy)


class Model:
    """A driver, from a study file, from sections of settings, or from both."""

    def __init__(self, file: str | os.PathLike[str] | None = None, /, **settings: Any) -> None:
        checked = load_study(Path(file), settings) if file else validate(settings, Path.cwd())
        self._settings = checked.settings
        if self._settings.parameters:
            raise PpipeError("A Model is one driver. Run a study with `parameters` by `ppipe run`.")
        self.warnings: tuple[str, ...] = checked.warnings

    @cached_property
    def _wedge(self) -> Wedge:
        settings, layout = self._settings, layout_of(self._settings)
        if start := start_files(settings):
            return mesh_for_start(start["start_mesh"], settings)
        if settings.entrance.search:
            layout = best_layout(entrance_candidates(settings))
        return mesh_wedge(layout, settings.mesh.size_mm * MM)

    def mesh(self, design: xr.Dataset | None = None) -> xr.Dataset:
        """What `mesh.nc` holds: the study's, or the one that a design's `phi` is on."""
        return mesh_dataset(self._wedge_of(design))

    def _wedge_of(self, design: xr.Dataset | None) -> Wedge:
        if design is None:
            return self._wedge
        if (stored := mesh_beside(design, self._settings)) or not design.attrs.get("own_mesh"):
            return stored or self._wedge
        section = stored_section(design, layout_of(self._settings).driver)
        return mesh_of_section(section, self._settings.mesh.size_mm * MM)

    def baseline(self) -> xr.Dataset:
        """The starting design, as in `baseline/design.nc`."""
        return design_dataset(baseline_level_set(self._wedge, limits_of(self._settings)))

    def sweep(
        self,
        design: xr.Dataset | None = None,
        *,
        frequencies: ArrayLike | None = None,
        lossy: bool = True,
    ) -> xr.Dataset:
        """A design's response, by default the baseline's at the evaluation frequencies."""
        settings = self._settings
        band = evaluation_frequencies(settings) if frequencies is None else frequencies
        band = np.atleast_1d(np.asarray(band, float))
        if band.ndim != 1 or not band.size or not (np.isfinite(band) & (band > 0)).all():
            raise PpipeError("frequencies must be a list of positive numbers, in Hz.")
        wedge = self._wedge_of(design)
        phi = (self.baseline() if design is None else design)["phi"].values
        if design is not None:
            wedge, phi = exact_level_set(design, wedge, phi)
        helmholtz = helmholtz_of(settings, wedge, lossy)
        target = target_of(settings, wedge.layout.driver)
        return _with_complex(response_dataset(wedge, helmholtz, helmholtz.solve(phi, band), target))

    def optimize(
        self, objective: str | ResidualFunction = "tracking", *, lossy: bool = True
    ) -> xr.Dataset:
        """The best design found, with its history. The objective is a name or a function."""
        task = self._task(objective, lossy)
        return task.result(task.run(self._settings), self._settings.optimizer.max_evaluations)[0]

    @cached_property
    def _system_inputs(self) -> StudyInputs:
        settings = self._settings
        motion = motion_of(settings) if is_flexible(settings) else None
        return StudyInputs({}, motion, solve_throat(settings) if is_field(settings) else None)

    def _task(self, objective: str | ResidualFunction, lossy: bool, exact: bool = False) -> Task:
        settings = self._settings
        if callable(objective):
            own = Custom(target_of(settings, self._wedge.layout.driver), objective)
            design = Design("Your own", Rating.RESPONSE, lambda *_: own)
        elif objective in _NAMES:
            design = design_named(objective)
        else:
            raise PpipeError(f"No objective is named {objective!r}. Use {_NAMES}, or a function.")
        inputs = self._system_inputs if design.attached else StudyInputs()
        inputs = replace(inputs, files=user_files(settings) | start_files(settings))
        tolerance = (
            _EXACT_FITTED
            if uses_splines(settings, design) and self._wedge.layout.revolved
            else _EXACT
        )
        method = replace(method_of(settings), tolerance=tolerance) if exact else None
        return task_of(settings, self._wedge, replace(design, lossy=lossy), inputs, 1, method)


def taylor_test(
    model: Model,
    objective: str | ResidualFunction = "tracking",
    *,
    lossy: bool = True,
    seed: int = 0,
) -> xr.Dataset:
    """Check an objective's gradient at a random design. `order` is near 2 if it is exact."""
    test = taylor.taylor_test(model._task(objective, lossy, exact=True).problem, seed)
    return xr.Dataset(
        {"remainder": ("step", test.remainders)},
        {"step": test.steps},
        {"order": float(np.median(test.orders)), "difference_error": test.difference_error},
    )


def load(path: str | os.PathLike[str]) -> xr.Dataset:
    """Any NetCDF file of a study. Each pair `x_real`, `x_imag` also comes as a complex `x`."""
    return _with_complex(read_dataset(Path(path)))


def save(dataset: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Store what a `Model`, `taylor_test` or `load` returned, so that `load` gives it back."""
    save_dataset(dataset, Path(path))


def _with_complex(dataset: xr.Dataset) -> xr.Dataset:
    names = [name.removesuffix("_real") for name in map(str, dataset) if name.endswith("_real")]
    pairs = {name: (dataset[f"{name}_real"], dataset[f"{name}_imag"]) for name in names}
    return dataset.assign(
        {n: (re + 1j * im).assign_attrs(re.attrs) for n, (re, im) in pairs.items()}
    )
