"""An objective that a user writes as one function of the outlet's pressure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ppipe.acoustics.ports import Readings
from ppipe.arrays import Complexes, Reals
from ppipe.design.objectives.base import Residuals
from ppipe.design.objectives.outlet import OutletObjective, pressure_probe
from ppipe.errors import PpipeError

ResidualFunction = Callable[[Reals, Complexes], tuple[ArrayLike, ArrayLike]]


@dataclass(frozen=True)
class Custom(OutletObjective):
    function: ResidualFunction

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        frequencies, pressure = scenarios[0].frequencies, scenarios[0].pressure
        returned = self.function(frequencies.copy(), pressure.copy())
        if isinstance(returned, tuple) and len(returned) == 2:
            values, slopes = np.atleast_1d(returned[0]), np.asarray(returned[1], complex)
            if slopes.ndim == 1:
                slopes = np.diag(slopes) if len(values) == len(pressure) else slopes[None]
            if np.isrealobj(values) and slopes.shape == (*values.shape, len(pressure)):
                return Residuals(values.astype(float), [pressure_probe(0, scenarios[0])], slopes)
        raise PpipeError(
            "An objective must return (residuals, slopes): n real numbers, and a complex array "
            f"(n, {len(pressure)}) with δresiduals = Re(slopes @ δpressure). With one residual for "
            "each frequency, its diagonal will do."
        )
