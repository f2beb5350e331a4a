"""An optimization's history, for `design.nc`, and its whole state, for `checkpoint.nc`."""

import numpy as np
import xarray as xr

from ppipe.arrays import Reals
from ppipe.artifacts.designs import frequency_coordinate
from ppipe.design.optimize import Outcome
from ppipe.design.optimizers.run import Run, Trial

_UNITS = {"objective": "1", "deviation_db": "dB", "elapsed": "s", "accepted": "1"}
_MEMORY, _STATE, _ROUNDS = "memory_", "state_", "round_starts"


def _history(run: Run) -> xr.Dataset:
    columns = np.array(run.trials, float).T
    history = xr.Dataset(
        {
            name: ("evaluation", column, {"units": _UNITS[name]})
            for name, column in zip(Trial._fields, columns, strict=True)
        }
    )
    history["accepted"] = history["accepted"].astype("i1")
    history["design_variables"] = ("variable", run.best, {"units": "1"})
    return history


def with_history(design: xr.Dataset, outcome: Outcome, frequencies: Reals) -> xr.Dataset:
    run = outcome.run
    frequencies = run.state.get("frequencies", frequencies)
    dataset = design.assign(_history(run))
    return dataset.assign_coords(frequency_coordinate(frequencies)).assign_attrs(
        objective_start=run.trials[0].objective,
        objective_end=run.last_accepted.objective,
        evaluations=len(run.trials),
        seconds=run.trials[-1].elapsed,
        method=outcome.method.removeprefix("constrained_"),
        stop_reason=outcome.stop_reason,
    )


def checkpoint_dataset(run: Run) -> xr.Dataset:
    named = {_MEMORY + name: array for name, array in run.memory.items()}
    named |= {_STATE + name: array for name, array in run.state.items()}
    if run.round_starts:
        named[_ROUNDS] = np.array(run.round_starts, "i4")
    return _history(run).assign(
        {
            name: ([f"{name}_{axis}" for axis in range(array.ndim)], array, {"units": "1"})
            for name, array in named.items()
        }
    )


def run_from_checkpoint(dataset: xr.Dataset) -> Run:
    def group(prefix: str) -> dict[str, Reals]:
        names = [name for name in map(str, dataset) if name.startswith(prefix)]
        return {name.removeprefix(prefix): dataset[name].values for name in names}

    rows = zip(*(dataset[name].values.tolist() for name in Trial._fields), strict=True)
    trials = [Trial(value, dev, elapsed, bool(accepted)) for value, dev, elapsed, accepted in rows]
    starts = dataset[_ROUNDS].values.tolist() if _ROUNDS in dataset else []
    return Run(dataset["design_variables"].values, trials, group(_MEMORY), group(_STATE), starts)
