"""The paper's driver, and the few ways in which the cases vary and compare it."""

from functools import cache

import numpy as np

from ppipe.config.settings import Settings
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.layouts.straight import cores
from ppipe.geometry.level_set import bounded, makeable_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.planar import distance_to, segments_of
from ppipe.study.bands import evaluation_frequencies
from ppipe.study.geometry import layout_of
from ppipe.study.solver import helmholtz_of
from ppipe.units import MM

BAND = evaluation_frequencies(Settings())


@cache
def wedge(size_mm, **geometry):
    return mesh_wedge(layout_of(Settings(geometry=geometry)), size_mm * MM)


def solver(mesh, lossy=True, **settings):
    """With a study's defaults, but for the sections given."""
    return helmholtz_of(Settings(**settings), mesh, lossy)


def rough_design(mesh, seed, amplitude=4e-4):
    """The baseline plus waves and noise (m), so that its wall crosses the region's boundary."""
    random = np.random.default_rng(seed)
    phases = mesh.points @ random.normal(0, 400, (3, 4)) + random.uniform(0, 2 * np.pi, 4)
    change = np.sin(phases).sum(axis=1) / 2 + 0.1 * random.standard_normal(len(phases))
    fade = np.clip(4 * mesh.layout.driver.progress(mesh.points), 0, 1) * ~mesh.held_nodes
    return mesh.baseline + amplitude * mesh.tied(fade * change)


def flared_design(mesh):
    """Channels that widen sharply behind their entrances and then wind, between blunt rings."""
    height = mesh.layout.driver.height_over_face(mesh.points).clip(0)
    widening = 0.8e-3 * np.tanh(height / 1e-3) * (1 + 0.3 * np.sin(900 * mesh.points[:, 2]))
    phi = mesh.baseline - mesh.tied(widening * ~mesh.held_nodes)
    # A round core keeps each ring whole, and a skin keeps the air off the region's outer side.
    walls, section, radius = mesh.layout.walls, in_section(mesh.points), 1.25 * mesh.size
    core = radius - distance_to(section, cores(walls, Limits().taper)[1])
    skin = 0.2 * mesh.baseline.clip(0) - distance_to(section, segments_of(walls.side))
    solid = np.maximum(core, skin), np.full(len(phi), np.inf)
    return makeable_level_set(mesh, bounded(mesh, phi, solid)[0])


def membrane(mesh, radius):
    """The baseline, closed within `radius` of the axis by one layer of nodes, nanometres thick."""
    cells, above = mesh.tetrahedra, mesh.points[:, 2] > 11e-3
    layer = above & mesh.nodes_of(above[cells].any(axis=1) & ~above[cells].all(axis=1))
    closed = layer & (np.hypot(*mesh.points[:, :2].T) < radius) & (mesh.baseline < 0)
    return np.where(closed, 1e-9, mesh.baseline)


def decibels(ratio):
    return 20 * np.log10(abs(ratio))


def largest_db(pressure, other):
    return float(abs(decibels(pressure / other)).max())


def largest_degrees(pressure, other):
    return float(abs(np.angle(pressure / other, deg=True)).max())


def largest_relative(values, other):
    return float(abs(values / other - 1).max())
