"""Settings as the solver's objects. Checking a study must not import this: it loads numba."""

from ppipe.acoustics.helmholtz import Helmholtz, Method
from ppipe.config.settings import Settings
from ppipe.geometry.wedge import Wedge
from ppipe.study.air import air_of


def method_of(settings: Settings) -> Method:
    return Method(
        all_walls=settings.losses.walls == "all",
        direct=settings.solver.method == "direct",
        tolerance=settings.solver.tolerance,
        ghost_penalty=settings.solver.ghost_penalty,
    )


def helmholtz_of(settings: Settings, wedge: Wedge, lossy: bool = True) -> Helmholtz:
    air = air_of(settings) if lossy else air_of(settings).lossless()
    return Helmholtz(wedge, wedge.copies, air, method_of(settings), wedge.baseline)
