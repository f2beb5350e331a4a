"""The changes in level that the tolerance variations give, beside those of rebuilt geometries."""

from dataclasses import replace

import numpy as np

from benchmarks.verification.axisymmetric import body_fitted_response
from benchmarks.verification.outline import outline
from benchmarks.verification.plugs import decibels, solver
from benchmarks.verification.sections import straight_channels
from ppipe.acoustics.air import Air
from ppipe.geometry.deviations import with_deeper_chamber, with_thicker_walls
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.meshing import mesh_wedge


def varied_change(wedge, frequencies, wall=0.0, chamber=0.0):
    """In dB, for the baseline, as the tolerances stage finds it."""
    phi = usable_level_set(wedge, wedge.baseline)
    mesh, moved = with_thicker_walls(wedge, phi, wall)
    varied = _pressure(with_deeper_chamber(mesh, chamber), moved, frequencies)
    return decibels(varied / _pressure(wedge, phi, frequencies))


def offset_error(wedge, phi, wall):
    """For annular slits: the area between moved and truly offset walls, over the area swept."""
    nominal, exact = (outline(wedge, phi, thickness).air for thickness in (0, wall))
    moved = outline(*with_thicker_walls(wedge, phi, wall)).air
    return moved.symmetric_difference(exact).area / abs(exact.area - nominal.area)


def body_fitted_change(layout, frequencies, wall=0.0, chamber=0.0):
    """For annular slits: the body-fitted model with its walls and its diaphragm moved."""
    driver = layout.driver
    meshes = (
        straight_channels(
            driver, _closed_in(driver, layout.walls.channels, wall / 2), 0.8e-3, chamber
        ),
        straight_channels(driver, layout.walls.channels, 0.8e-3),
    )
    after, before = (body_fitted_response(m, driver, Air(), frequencies, 2) for m in meshes)
    return decibels(after.pressure / before.pressure)


def _closed_in(driver, channels, offset):
    """Each wall moved square to itself, and trimmed to the plug's face and its exit."""
    along = channels[:, :, 1] - channels[:, :, 0]
    along /= np.linalg.norm(along, axis=2, keepdims=True)
    start = channels[:, :, 0] + offset * along[..., ::-1] * [[1, -1], [-1, 1]]
    from_centre = start - (0, driver.profile.radius)
    middle = -(from_centre * along).sum(axis=2)
    to_face = middle - np.sqrt(middle**2 - (from_centre**2).sum(axis=2) + driver.face.radius**2)
    to_exit = (driver.plug_length - start[..., 1]) / along[..., 1]
    return np.stack([start + length[..., None] * along for length in (to_face, to_exit)], axis=2)


def remeshed_change(wedge, frequencies, wall):
    """For radial slits: a new mesh whose entrance is narrower by `wall`, with the fins to match."""
    layout, driver = wedge.layout, wedge.layout.driver
    arcs = np.linspace(layout.slits.start_arc, driver.profile.length, 65)
    angles = layout.mean_slit_angle - wall / 2 / driver.on_face(arcs)[:, 0]
    openness = np.trapezoid(angles * arcs) / np.trapezoid(arcs) / layout.mean_slit_angle
    narrower = replace(
        layout,
        driver=replace(driver, compression_ratio=driver.compression_ratio / openness),
        slits=replace(layout.slits, profile=tuple(angles)),
    )
    mesh = mesh_wedge(narrower, wedge.size)
    # The fins' sides are nearly square to θ, so φ0 is nearly the distance from them.
    phi = np.where(mesh.held_nodes, mesh.baseline, layout.baseline(mesh.points) + wall / 2)
    return decibels(
        _pressure(mesh, phi, frequencies) / _pressure(wedge, wedge.baseline, frequencies)
    )


def _pressure(mesh, phi, frequencies):
    return solver(mesh).solve(phi, frequencies).readings.pressure
