"""`mesh.nc`: the wedge, with the layout that it was made from."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ppipe.artifacts.netcdf import read_dataset
from ppipe.geometry.driver import Driver
from ppipe.geometry.labels import Face, Region
from ppipe.geometry.layouts import layout_named
from ppipe.geometry.layouts.base import Layout, Slits
from ppipe.geometry.profiles.base import Profile
from ppipe.geometry.profiles.cap import Cap
from ppipe.geometry.profiles.polyline import Polyline
from ppipe.geometry.wedge import Wedge

_ALWAYS = ("count", "start_arc", "profile", "radii", "widths", "min_width")  # of the slits' fields


def layout_to_json(layout: Layout) -> str:
    """A spherical cap's two numbers stand among the driver's, as in the first release."""
    driver = asdict(layout.driver)
    profile = driver["profile"]
    driver |= {f"dome_{key}": profile.pop(key) for key in ("half_angle", "arc") if key in profile}
    if profile == {"coil_arc": None, "is_held": (False, False)}:
        del driver["profile"]
    slits = {key: value for key, value in asdict(layout.slits).items() if value or key in _ALWAYS}
    return json.dumps({"name": layout.name, "driver": driver, "slits": slits}, sort_keys=True)


def layout_from_json(text: str) -> Layout:
    parts = json.loads(text, object_hook=lambda fields: {k: _frozen(v) for k, v in fields.items()})
    driver = parts["driver"]
    shape = driver.pop("profile", {})
    if "vertices" in shape:
        profile: Profile = Polyline(**shape)
    else:
        profile = Cap(driver.pop("dome_half_angle"), driver.pop("dome_arc"), **shape)
    return layout_named(parts["name"], Driver(profile, **driver), Slits(**parts["slits"]))


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def mesh_dataset(wedge: Wedge) -> xr.Dataset:
    def flags(kinds: type[Region] | type[Face]) -> dict[str, object]:
        meanings = " ".join(kind.name.lower() for kind in kinds)
        values = np.array(list(kinds), "i4")  # CF asks for the type of their variable
        return {"units": "1", "flag_values": values, "flag_meanings": meanings}

    index = {"units": "1", "start_index": 0}
    return xr.Dataset(
        {
            "points": (("node", "axis"), wedge.points, {"units": "m"}),
            "tetrahedra": (("cell", "corner"), wedge.tetrahedra.astype("i4"), index),
            "region": ("cell", wedge.region.astype("i4"), flags(Region)),
            "faces": (("face", "face_corner"), wedge.faces.astype("i4"), index),
            "face_kind": ("face", wedge.face_kind.astype("i4"), flags(Face)),
            "baseline": ("node", wedge.baseline, {"units": "m"}),
            "twin": ("node", wedge.independent.astype("i4"), index),
        },
        attrs={
            "layout": layout_to_json(wedge.layout),
            "size": wedge.size,
            "wedge_angle": wedge.layout.wedge_angle,
        },
    )


def load_layout(path: Path) -> Layout:
    return layout_from_json(read_dataset(path, "mesh").attrs["layout"])


def load_mesh(path: Path) -> Wedge:
    mesh = read_dataset(path, "mesh")
    indices = {
        name: mesh[name].values.astype(int)
        for name in ("tetrahedra", "region", "faces", "face_kind")
    }
    return Wedge(
        points=mesh["points"].values,
        layout=layout_from_json(mesh.attrs["layout"]),
        size=float(mesh.attrs["size"]),
        baseline=mesh["baseline"].values,
        independent=mesh["twin"].values.astype(int),
        **indices,
    )
