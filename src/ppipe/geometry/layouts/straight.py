"""Straight channels from each entrance to the exit, between rings that end in knife edges."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.walls import Walls, squareness, walls_of_channels
from ppipe.geometry.planar import outward_distance

GRAZING = 0.2  # the sine of the least angle to the face; a flatter channel is a slot along it
_BISECTIONS = 50  # down to rounding
_STATIONS = 2001  # along the face, closer than any slit that passes the checks is wide


def straight_channels(driver: Driver, edges: Reals) -> Reals:
    """(slits, side, end, 2): (r, z) of each wall, at the entrance and at the exit.

    The channels share the exit in proportion to their entrances' areas.
    """
    areas = driver.face.relative_areas(edges)
    inside = np.concatenate([[0], np.cumsum(areas)]) / areas.sum()
    radii = np.sqrt(np.interp(inside, [0, 1], [driver.nose_radius**2, driver.exit_radius**2]))
    at_exit = np.stack([radii, np.full_like(radii, driver.plug_length)], -1)
    return np.stack([driver.on_face(edges), np.stack([at_exit[:-1], at_exit[1:]], 1)], 2)


def straight_walls(driver: Driver, edges: Reals) -> Walls:
    side = driver.outer_side
    if not driver.profile.on_axis and side[-2, 0] > side[-1, 0]:
        # A ring is narrow, so its channels get the whole cylinder to bend in.
        side = np.insert(side, -1, [side[-2, 0], side[-1, 1]], axis=0)
    return walls_of_channels(driver, edges, straight_channels(driver, edges), side)


def level_set(walls: Walls, section: Reals) -> Reals:
    """The distance from the walls' whole lines, which is linear between the `ridges`."""
    inner, outer = (outward_distance(section, walls.channels[:, side]) for side in (0, 1))
    return np.maximum(-inner, outer).min(axis=1)


def ridges(walls: Walls) -> Reals:
    """(2·slits − 1, end, 2): the middle line of each channel and of each ring between two.

    The level set has its kinks there. A mesh that follows them holds it exactly, knife edges and
    all, however coarse it is.
    """
    lines, arcs, found = walls.segments, walls.edges.ravel(), []
    for first in range(len(lines) - 1):
        pair = lines[first : first + 2]
        low, high = arcs[first : first + 2]
        for _ in range(_BISECTIONS):
            middle = walls.driver.on_face((low + high) / 2)
            if outward_distance(middle[None], pair).sum() < 0:
                low = (low + high) / 2
            else:
                high = (low + high) / 2
        lean = np.diff(pair[:, :, 1])[:, 0] / np.linalg.norm(pair[:, 1] - pair[:, 0], axis=1)
        found.append([middle, lean @ pair[:, 1] / lean.sum()])
    return np.array(found)


def cores(walls: Walls, short: float) -> tuple[Reals, Reals]:
    """Segments along the middle of each channel, and of each body up to `short` of the exit."""
    driver, middles = walls.driver, ridges(walls)
    front = driver.chamber_depth if driver.face.centre else driver.on_face(0.0)[1]
    solid = np.concatenate([[[[0.0, front], [0.0, driver.plug_length]]], middles[1::2]])
    cut = np.minimum(short / np.diff(solid[:, :, 1]), 0.9)  # a stub stays, to hold the face
    solid[:, 1] -= cut * (solid[:, 1] - solid[:, 0])
    return middles[::2], solid


def solids(walls: Walls, housing: Reals) -> list[Reals]:
    """The bodies' outlines, with their knife edges whole."""
    driver, outer = walls.driver, len(walls.side) - 1
    arcs = np.concatenate([[0], walls.edges.ravel(), [driver.profile.length]])
    tips = walls.channels[:, 0, 1]
    backs = [[tips[0], *housing[outer:]], *tips[1:, None], housing[:outer]]
    fronts = (driver.face.between(*ends) for ends in arcs.reshape(-1, 2))
    return [np.vstack(sides) for sides in zip(fronts, backs, strict=True)]


def blocked(walls: Walls) -> Reals:
    """Places on the face that a channel grazes, or passes through where it has no entrance."""
    driver, middles = walls.driver, walls.edges.mean(axis=1)
    arcs = np.linspace(0, driver.profile.length, _STATIONS)
    beside = abs(arcs[:, None] - middles) > np.diff(walls.edges).T / 1.99  # clear of the lips
    face = driver.on_face(arcs[beside.all(axis=1)])
    pierced = face[level_set(walls, face) < 0][::10]  # enough to mark in a picture
    return np.vstack([driver.on_face(middles)[squareness(walls.channels) < GRAZING], pierced])
