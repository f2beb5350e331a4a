"""A design holds only φ, which means nothing on other nodes. So a stored one keeps its mesh."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import xarray as xr

from ppipe.artifacts.meshes import load_mesh
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.geometry.layouts.base import Layout
from ppipe.geometry.wedge import Wedge
from ppipe.study.geometry import layout_of
from ppipe.study.start import mesh_of
from ppipe.units import MM


def mesh_beside(design: xr.Dataset, settings: Settings) -> Wedge | None:
    """The mesh that a loaded design was made on, if these settings describe that very mesh."""
    try:
        stored = load_mesh(mesh_of(Path(design.encoding["source"])))
    except (KeyError, OSError, PpipeError):
        return None
    return stored if is_described_by(stored, settings) else None


def is_described_by(stored: Wedge, settings: Settings) -> bool:
    same_size = bool(np.isclose(stored.size, settings.mesh.size_mm * MM, rtol=1e-12, atol=0))
    return same_size and layout_with_entrance_of(stored.layout, settings) == stored.layout


def layout_with_entrance_of(stored: Layout, settings: Settings) -> Layout:
    """The settings' layout. If they search for the entrance, the stored one is their answer."""
    layout = layout_of(settings)
    alike = type(layout) is type(stored) and layout.slits.count == stored.slits.count
    return replace(layout, slits=stored.slits) if settings.entrance.search and alike else layout
