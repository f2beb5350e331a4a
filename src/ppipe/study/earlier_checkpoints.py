"""The shape in a checkpoint from before a design was a function of its variables alone."""

import xarray as xr

from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.design.poisson_map import PoissonMap
from ppipe.design.start import carried_over
from ppipe.geometry.level_set import bounded, makeable_level_set
from ppipe.geometry.wedge import Wedge
from ppipe.study.geometry import limits_of
from ppipe.study.plug_shapes.base import Start


def stored_shape(
    checkpoint: xr.Dataset, settings: Settings, wedge: Wedge, start: Start | None
) -> Reals | None:
    """Its φ: the start's, plus what its variables and its offset add. None on another mesh."""
    poisson, variables = PoissonMap(wedge), checkpoint["design_variables"].values
    if len(variables) != poisson.count:
        return None
    phi = carried_over(start.wedge, start.design["phi"].values, wedge) if start else wedge.baseline
    phi = phi + poisson.change(variables)
    lower, upper = bounds = wedge.layout.bounds(wedge.points, limits_of(settings), wedge.size)
    if "offset" not in checkpoint:
        return makeable_level_set(wedge, bounded(wedge, phi, bounds)[0])
    phi += checkpoint["offset"].values
    free = wedge.design_nodes & ~wedge.held_nodes
    phi[free] = phi.clip(wedge.tied(lower), wedge.tied(upper))[free]
    return makeable_level_set(wedge, phi)
