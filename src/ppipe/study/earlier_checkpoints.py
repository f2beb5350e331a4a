"""The shape in a checkpoint from before a design was a function of its variables alone.

Such a file holds variables and an offset. Its shape is their φ within bounds that it does not hold,
so they are written out here, with the numbers that those releases used.
"""

import numpy as np
import shapely
import xarray as xr

from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.design.poisson_map import PoissonMap
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts import skeleton, straight
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.level_set import bounded, makeable_level_set
from ppipe.geometry.planar import distance_to, outward_distance, segments_of
from ppipe.geometry.transfer import carried_over
from ppipe.geometry.wedge import Wedge
from ppipe.study.geometry import limits_of
from ppipe.study.plug_shapes.base import Start


def stored_shape(
    checkpoint: xr.Dataset, settings: Settings, wedge: Wedge, start: Start | None
) -> Reals | None:
    """The checkpoint's φ, or None if it is of another mesh."""
    poisson, variables = PoissonMap(wedge), checkpoint["design_variables"].values
    if len(variables) != poisson.count:
        return None
    phi = carried_over(start.wedge, start.design["phi"].values, wedge) if start else wedge.baseline
    phi, limits = phi + poisson.change(variables), limits_of(settings)
    all_bounds = [wedge.bounds(limits)]
    if isinstance(wedge.layout, Annular):
        all_bounds.insert(0, _ring_bounds(wedge, wedge.layout, limits))

    def within(values: Reals) -> Reals:
        for bounds in all_bounds:
            values = bounded(wedge, values, bounds)[0]
        return values

    if "offset" not in checkpoint:
        return makeable_level_set(wedge, within(phi))
    lowest, highest = (within(np.full_like(phi, far)) for far in (-1e3, 1e3))
    return makeable_level_set(wedge, (phi + checkpoint["offset"].values).clip(lowest, highest))


def _ring_bounds(wedge: Wedge, layout: Annular, limits: Limits) -> tuple[Reals, Reals]:
    """They kept rings 2.5 cells thick and blunt, the housing closed, and each channel open."""
    driver, walls, size, section = layout.driver, layout.walls, wedge.size, in_section(wedge.points)
    thickness, first = max(2.5 * size, limits.min_wall), driver.on_face(0.0)
    ends = max(limits.taper - thickness / 2, size)
    cores = straight.cores if layout.kind == "straight" else skeleton.cores
    air, solid = cores(walls, ends + thickness / 2)
    housing = distance_to(section, segments_of(walls.side, np.array([first, [0, first[1]]])))
    lower = thickness / 2 - distance_to(section, solid)
    lower = np.maximum(lower, 0.2 * layout.baseline(wedge.points).clip(0) - housing)
    if driver.nose_radius:
        lower = np.maximum(lower, min(driver.nose_radius, thickness / 2) - section[:, 0])
    before = driver.plug_length - ends + size / 2 - section[:, 1]
    thread = distance_to(section, air) - 0.15 * layout.narrowest_entrance
    upper = np.minimum(np.maximum(before, _beside_rings(layout, section)), thread)
    if not layout.is_placed:
        least, most = layout.core_bounds(wedge.points, limits, size)
        lower, upper = np.maximum(np.minimum(lower, upper), least), np.maximum(upper, least)
        upper = np.minimum(upper, most)
    return lower, upper


def _beside_rings(layout: Annular, section: Reals) -> Reals:
    """A distance that is negative between the innermost and the outermost channel's middle."""
    if layout.kind == "straight":
        ridges = straight.ridges(layout.walls)[[0, -1]]
        return np.asarray((outward_distance(section, ridges) * [-1, 1]).max(axis=1))
    middles = skeleton.middles(layout.walls)
    between = shapely.make_valid(shapely.Polygon([*middles[0], *middles[-1][::-1]]))
    distance = distance_to(section, segments_of(middles[0], middles[-1]))
    return np.where(shapely.intersects_xy(between, *section.T), -distance, distance)
