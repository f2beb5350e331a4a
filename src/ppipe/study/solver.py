"""Settings as the solver's objects. Checking a study must not import this: it loads numba."""

from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.acoustics.method import Method
from ppipe.acoustics.ports import PISTON
from ppipe.attached.drive import FOIL, diaphragm_port
from ppipe.attached.motion import Motion, rigid_motion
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


def helmholtz_of(
    settings: Settings,
    wedge: Wedge,
    lossy: bool = True,
    motion: Motion | None = None,
    method: Method | None = None,
) -> Helmholtz:
    """With the `motion` of a flexible diaphragm, it has a port for that too."""
    air, driver = air_of(settings) if lossy else air_of(settings).lossless(), wedge.layout.driver
    ports = [diaphragm_port(PISTON, driver, rigid_motion(driver.profile))]
    ports += [diaphragm_port(FOIL, driver, motion)] if motion else []
    method = method or method_of(settings)
    return Helmholtz(wedge, wedge.copies, air, method, wedge.baseline, ports)
