"""An optimization's checkpoint. The workflow does not declare it, so that it survives a job."""

import copy
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import xarray as xr

from ppipe.arrays import Reals
from ppipe.artifacts.netcdf import NewerFormatError, read_dataset, write_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.artifacts.runs import checkpoint_dataset, run_from_checkpoint
from ppipe.design.optimizers.run import Run
from ppipe.errors import PpipeError, ShapeError
from ppipe.stages.job import Job
from ppipe.stages.progress import say

_STOPPING_RULES = ("max_evaluations", "tolerance")  # they end a path, but do not change it
_OF_VARIABLES, _START = "shape_from_variables", "start_phi"


class Checkpoint:
    """A job's checkpoint. `start` is the shape that its run took over from an earlier release."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._path = job.outputs["design"].with_name("checkpoint.nc")
        self.start: Reals | None = None

    def save(self, run: Run) -> None:
        dataset = checkpoint_dataset(run).assign_attrs({_OF_VARIABLES: 1})
        if self.start is not None:
            dataset[_START] = ("node", self.start, {"units": "m"})
        write_dataset(self._path, dataset, "checkpoint", self._job.provenance)

    def load(self, shape_in: Callable[[xr.Dataset], Reals | None]) -> Run | None:
        """The run so far, if it is one that these settings, inputs and code would have made.

        `shape_in` reads an earlier release's checkpoint, whose unfinished run gives the `start`.
        """
        if not self._path.exists():
            return None
        try:
            dataset = read_dataset(self._path, "checkpoint")
            run, made_by = run_from_checkpoint(dataset), Provenance.from_attributes(dataset.attrs)
        except NewerFormatError:
            raise
        except (PpipeError, KeyError, ValueError):
            return self._set_aside("is damaged")
        job, budget = self._job, self._job.settings.optimizer.max_evaluations
        is_earlier = _OF_VARIABLES not in dataset.attrs and _shares_settings(
            made_by, job.provenance
        )
        if is_earlier and len(run.trials) < budget:
            with suppress(ShapeError):
                self.start = shape_in(dataset)
        if self.start is not None:
            shutil.copy2(self._path, self._path.with_suffix(".unused"))  # until `save` replaces it
            say(f"{job.design}: going on from the shape that an earlier release of ppipe reached")
            return None
        if _path_taken(made_by) != _path_taken(job.provenance):
            return self._set_aside("comes from other settings, inputs or code")
        if len(run.trials) > budget:
            return self._set_aside("has gone past optimizer.max_evaluations")
        self.start = dataset[_START].values if _START in dataset else None
        say(f"{job.design}: resuming after evaluation {len(run.trials)}")
        return run

    def _set_aside(self, reason: str) -> Run | None:
        aside = self._path.replace(self._path.with_suffix(".unused"))
        say(f"{self._job.design}: {self._path} {reason}. Starting afresh; it is now {aside.name}.")
        return None


def _shares_settings(earlier: Provenance, now: Provenance) -> bool:
    """Whether all that both releases record agrees, but for the rules for stopping."""
    return all(
        value == now.settings[section][key]
        for section, values in earlier.settings.items()
        for key, value in values.items()
        if key in now.settings.get(section, {}) and key not in _STOPPING_RULES
    )


def _path_taken(provenance: Provenance) -> dict[str, str]:
    settings = copy.deepcopy(dict(provenance.settings))
    for rule in _STOPPING_RULES:
        settings.get("optimizer", {}).pop(rule, None)
    return replace(provenance, settings=settings, image="").attributes()
