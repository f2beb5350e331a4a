"""How loud a driver can play before its diaphragm touches the plug."""

import numpy as np

from ppipe.arrays import Reals
from ppipe.attached.motion import Motion
from ppipe.attached.system import SystemResponse
from ppipe.geometry.driver import Driver
from ppipe.units import level_db

_POINTS = 400


def contact_level(driver: Driver, motion: Motion, response: SystemResponse, closer: float) -> Reals:
    """dB SPL of a sine, with the diaphragm `closer` to the plug along the axis."""
    arcs = np.linspace(0, driver.profile.length, _POINTS)
    normals = driver.profile.normal(arcs)
    gaps = driver.chamber_depth - closer * normals[:, 1]
    peaks = np.sqrt(2) * abs(response.displacement @ (motion.at(arcs) * normals).sum(axis=2))
    return response.level - level_db((peaks / gaps).max(axis=1))
