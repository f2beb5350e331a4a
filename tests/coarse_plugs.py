"""Coarse wedges of the paper's driver, and seeded wavy designs on them."""

from functools import cache

import numpy as np

from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts import LAYOUTS
from ppipe.geometry.layouts.base import Slits
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.profiles.cap import Cap

DRIVER = Driver(Cap(np.pi / 6, 28e-3), 0.5e-3, 17e-3, 4.6e-3, 13e-3, 33e-3, 12)


@cache
def coarse_wedge(layout, slits):
    return mesh_wedge(LAYOUTS[layout](DRIVER, Slits(slits, start_arc=10e-3)), 1.5e-3)


def off_zero(phi, side=1):
    return np.where(np.abs(phi) < 1e-12, side * 1e-12, phi)


def wavy(wedge, amplitude, seed=0, side=1):
    """The baseline plus waves (m) that fade toward the plug face, where φ is held."""
    random = np.random.default_rng(seed)
    points = wedge.tied(wedge.points)
    waves = np.sin(points @ random.normal(0, 500, (3, 4)) + random.uniform(0, 6, 4)).sum(axis=1) / 2
    fade = np.clip(4 * DRIVER.progress(points) - 1e-6, 0, 1)
    return off_zero(wedge.baseline + amplitude * fade * waves, side)
