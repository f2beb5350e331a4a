"""A dataset from a user's script as one of our files."""

from pathlib import Path

import xarray as xr

from ppipe.artifacts.netcdf import split_complex, write_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.errors import PpipeError

# A dataset that came from no file is known by one of its variables.
_KINDS = {"tetrahedra": "mesh", "phi": "design", "pressure_real": "response"}


def save_dataset(dataset: xr.Dataset, path: Path) -> None:
    if not isinstance(dataset, xr.Dataset):
        raise PpipeError(
            f"save(dataset, path) stores an xarray Dataset, and got a {type(dataset).__name__}."
        )
    if path.is_dir():
        raise PpipeError(f"{path} is a folder. Name a file, such as {path / 'result.nc'}.")
    stored = dataset.copy()
    for name, variable in dataset.variables.items():
        if variable.dtype.kind in "biufc":
            units = stored[name].attrs.setdefault("units", "1")
        if variable.dtype.kind == "c":  # it replaces its parts, since the user may have changed it
            parts = split_complex(str(name), list(map(str, variable.dims)), variable.values, units)
            stored = stored.drop_vars([name]).assign(
                {key: xr.Variable(v.dims, v.data, stored[name].attrs) for key, v in parts.items()}
            )
    guessed = next((kind for name, kind in _KINDS.items() if name in stored), "dataset")
    known = "source_digest" in dataset.attrs
    provenance = Provenance.from_attributes(dataset.attrs) if known else Provenance()
    write_dataset(path, stored, dataset.attrs.get("ppipe_kind", guessed), provenance)
