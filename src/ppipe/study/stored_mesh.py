"""A design holds only φ, which means nothing on other nodes. So a stored one keeps its mesh."""

from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import xarray as xr

from ppipe.artifacts.meshes import load_layout, load_mesh
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Layout, Slits
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.wedge import Wedge
from ppipe.study.geometry import layout_of
from ppipe.study.start import mesh_of
from ppipe.units import MM

_FREE = ("waveguide_length", "nose_radius", "min_width")


def mesh_beside(design: xr.Dataset, settings: Settings) -> Wedge | None:
    """The mesh that a loaded design was made on, if these settings describe that very mesh."""
    try:
        stored = load_mesh(mesh_of(Path(design.encoding["source"])))
    except (KeyError, OSError, PpipeError):
        return None
    is_own = stored.layout.slits.walls and stored.layout.driver == layout_of(settings).driver
    return stored if is_own or _is_described_by(stored, settings) else None


def mesh_for_start(start_mesh: Path, settings: Settings) -> Wedge:
    """The start's own mesh wherever it will do, so that its shape is kept exactly."""
    stored = load_mesh(start_mesh)
    if _is_described_by(stored, settings):
        return stored
    return mesh_wedge(_layout_with_entrance_of(stored.layout, settings), settings.mesh.size_mm * MM)


def misfits(start_mesh: Path, settings: Settings, only_splines: bool) -> list[str]:
    """What differs between the start's geometry and the study's, of all that its shape rests on."""
    stored = load_layout(start_mesh)
    layout = _layout_with_entrance_of(stored, settings)
    as_splines = only_splines and (settings.optimizer.max_evaluations or stored.slits.walls)
    if isinstance(stored, Annular) and isinstance(layout, Annular) and as_splines:
        # Their entrances move, and take the study's open area.
        driver = replace(stored.driver, compression_ratio=layout.driver.compression_ratio)
        different = ["slit count"] * (len(stored.edges) != len(layout.edges))
        return _differences((driver, layout.driver, "")) + different
    if layout.kind != stored.kind:
        return ["layout"]
    return _differences((stored.driver, layout.driver, ""), (stored.slits, layout.slits, "slit "))


def _differences(*parts: tuple[Driver | Slits, Driver | Slits, str]) -> list[str]:
    return [
        kind + field.name.replace("_", " ")
        for old, new, kind in parts
        for field in fields(old)
        if field.name not in _FREE and getattr(old, field.name) != getattr(new, field.name)
    ]


def _is_described_by(stored: Wedge, settings: Settings) -> bool:
    same_size = bool(np.isclose(stored.size, settings.mesh.size_mm * MM, rtol=1e-12, atol=0))
    return same_size and _layout_with_entrance_of(stored.layout, settings) == stored.layout


def _layout_with_entrance_of(stored: Layout, settings: Settings) -> Layout:
    """The settings' layout. If they search for the entrance, the stored one is their answer."""
    layout = layout_of(settings)
    alike = layout.kind == stored.kind and layout.slits.count == stored.slits.count
    return replace(layout, slits=stored.slits) if settings.entrance.search and alike else layout
