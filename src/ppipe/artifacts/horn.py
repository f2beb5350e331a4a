"""A solved horn as a dataset."""

from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import xarray as xr

from ppipe.acoustics.air import Air
from ppipe.arrays import Reals
from ppipe.artifacts.netcdf import read_dataset
from ppipe.attached.horn.throat import Throat

_NUMBERS = ("exit_radius", "length", "sphere_radius", "max_frequency")


def horn_dataset(throat: Throat, wall: Reals) -> xr.Dataset:
    return xr.Dataset(
        {
            "wall": (("wall_point", "rz"), wall, {"units": "m"}),
            "eigenvalues": ("wave", throat.eigenvalues, {"units": "m-2"}),
            "at_throat": (("wave", "mode"), throat.at_throat, {"units": "m-0.5"}),
            "at_sphere": (("wave", "pattern"), throat.at_sphere, {"units": "m-0.5"}),
        },
        attrs={**asdict(throat.air), **{name: getattr(throat, name) for name in _NUMBERS}},
    )


def load_throat(path: Path) -> Throat:
    stored = read_dataset(path, "horn")
    numbers: dict[str, Any] = {name: float(stored.attrs[name]) for name in _NUMBERS}
    return Throat(
        Air(**{field.name: float(stored.attrs[field.name]) for field in fields(Air)}),
        **numbers,
        eigenvalues=stored["eigenvalues"].to_numpy(),
        at_throat=stored["at_throat"].to_numpy(),
        at_sphere=stored["at_sphere"].to_numpy(),
    )
