"""The paper's level set."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from ppipe.arrays import Reals
from ppipe.artifacts.designs import design_dataset
from ppipe.design.poisson_map import PoissonMap
from ppipe.design.shapes.level_set import LevelSet
from ppipe.geometry.layouts.base import Limits
from ppipe.geometry.level_set import baseline_level_set, starting_level_set
from ppipe.geometry.transfer import carried_over
from ppipe.geometry.wedge import Wedge
from ppipe.study.geometry import limits_of
from ppipe.study.plug_shapes.base import Offer, Request, Stored
from ppipe.units import MM


def offer(request: Request) -> Offer:
    settings, wedge, limits = request.settings, request.wedge, limits_of(request.settings)
    if request.start:
        start = carried_over(request.start.wedge, request.start.design["phi"].values, wedge)
    elif request.is_kept:
        start = baseline_level_set(wedge, limits)
    else:
        start = starting_level_set(wedge, limits.taper)
    shape = LevelSet(request.cut_scenarios(), PoissonMap(wedge), start, settings.objective.tikhonov)
    if (limits.min_wall or limits.min_gap) and not request.is_kept:
        shape = replace(shape, bounds=wedge.bounds(limits))
        shape = replace(shape, ruler=_ruler(wedge, limits, shape.design(np.zeros(shape.count)).phi))
    return Offer(
        shape, settings.optimizer.method, lambda v: Stored(design_dataset(shape.design(v).phi))
    )


def _ruler(wedge: Wedge, limits: Limits, start: Reals) -> Callable[[Reals], Reals]:
    """A φ's margins by the export's ruler. A limit that the start breaks may get no worse."""
    from ppipe.solid.inspection import wall_and_gap  # it loads the solid's libraries

    def measured(phi: Reals) -> Reals:
        return np.nan_to_num(
            np.array(wall_and_gap(wedge, phi, limits.taper, limits.min_wall / MM)) * MM, nan=np.inf
        )

    @cache
    def least() -> Reals:
        return np.minimum([limits.min_wall, limits.min_gap], measured(start))

    return lambda phi: measured(phi)[least() > 0] / least()[least() > 0] - 1
