"""`reduced/*.nc`: solved plugs as small matrices, so that a new motor or load needs no 3D solve."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

import numpy as np
import xarray as xr

from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import Ports
from ppipe.acoustics.reduced_plug import ExitSamples, ReducedPlug
from ppipe.arrays import Reals
from ppipe.artifacts.netcdf import read_dataset
from ppipe.linalg.assembly import packed_index
from ppipe.linalg.projected import Projection

KIND = "reduced"

Plugs = Mapping[tuple[float, float], ReducedPlug]  # by a scenario's shape


def reduced_dataset(plugs: Plugs) -> xr.Dataset:
    """The variables of the n-th plug end in _n. Their basis has no unit of its own."""
    variables, described = {}, []
    for n, (shape, plug) in enumerate(plugs.items()):
        forms, loads, ports = plug.projection.forms, plug.projection.loads, plug.ports
        arrays: dict[str, tuple[tuple[str, ...], Reals]] = {
            "forms": (("form", "entry"), forms[:, *np.tril_indices(len(loads))]),
            "loads": (("vector", "load"), loads),
        }
        if plug.exit:
            arrays["exit_weights"] = (("point",), plug.exit.weights)
            arrays["exit_values"] = (("point", "vector"), plug.exit.values)
        for name, (axes, values) in arrays.items():
            variables[f"{name}_{n}"] = ([f"{axis}_{n}" for axis in axes], values, {"units": "1"})
        own = {**vars(ports), "outlet_wavenumbers": ports.outlet_wavenumbers.tolist()}
        described.append({"shape": shape, "air": asdict(plug.air), "ports": own})
    return xr.Dataset(variables, attrs={"plugs": json.dumps(described)})


def load_reduced(path: Path) -> Plugs:
    dataset, plugs = read_dataset(path, KIND), {}
    for n, about in enumerate(json.loads(dataset.attrs["plugs"])):
        loads, samples = dataset[f"loads_{n}"].values, None
        forms = dataset[f"forms_{n}"].values[:, packed_index(len(loads))]
        if f"exit_values_{n}" in dataset:
            samples = ExitSamples(
                *(dataset[f"exit_{name}_{n}"].values for name in ExitSamples._fields)
            )
        wavenumbers = np.array(about["ports"].pop("outlet_wavenumbers"))
        ports = Ports(**about["ports"], outlet_wavenumbers=wavenumbers)
        plug = ReducedPlug(Air(**about["air"]), ports, Projection(forms, loads), samples)
        plugs[tuple(about["shape"])] = plug
    return plugs
