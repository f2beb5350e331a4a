"""The flank of splines that comes closest to a level set's wall."""

from dataclasses import replace

import numpy as np

from ppipe.arrays import Reals
from ppipe.geometry.driver import axis_distance, azimuth, in_section
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.wedge import Wedge

_PULL = 0.01  # toward the flank given, which decides where the level set has no wall


def traced(like: Flank, wedge: Wedge, phi: Reals) -> Flank:
    points = wedge.crossings(phi) @ wedge.points
    radii, section = axis_distance(points), in_section(points)
    weights = radii[:, None] * like.linear_form(section)[1]
    weights = weights.reshape(len(points), *like.shares.shape)[..., 1:].reshape(len(points), -1)
    normal = weights.T @ weights
    normal += _PULL * np.diag(normal).mean() * np.eye(len(normal))
    change = np.linalg.solve(normal, (radii * (azimuth(points) - like.angles(section))) @ weights)
    return replace(
        like, shares=like.shares + np.pad(change.reshape(len(like.shares), -1), ((0, 0), (1, 0)))
    )
