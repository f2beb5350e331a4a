"""Settings as the body-fitted solver's objects."""

from ppipe.acoustics.fitted.helmholtz import FittedHelmholtz
from ppipe.acoustics.method import Method
from ppipe.acoustics.ports import PISTON
from ppipe.attached.drive import FOIL
from ppipe.attached.motion import Motion, rigid_motion
from ppipe.config.settings import Settings
from ppipe.geometry.bsplines import DEGREE
from ppipe.geometry.rings.blocks import Blocks
from ppipe.geometry.rings.section import Section
from ppipe.study.air import air_of
from ppipe.study.solver import method_of

WORKING_ORDER, JUDGING_ORDER, REFINED_ORDER = 3, 4, 6
_ELEMENTS_A_WAVELENGTH = 4
_ELEMENTS_ALONG = 6  # at least
_ELEMENTS_A_MODE = 0.6  # along the diaphragm


def fitted_helmholtz(
    settings: Settings,
    section: Section,
    motion: Motion | None,
    method: Method | None = None,
    order: int = WORKING_ORDER,
    lossy: bool = True,
    top: float = 0.0,
) -> FittedHelmholtz:
    """For sections like this one, up to the design band's end or the higher frequency `top`."""
    air, driver = air_of(settings), section.chamber.driver
    wavelength = air.speed_of_sound / max(settings.frequencies.max_hz, top)
    along = max(section.controls.shape[2] - DEGREE, _ELEMENTS_ALONG)  # one for each span of a wall
    longest = min(wavelength / _ELEMENTS_A_WAVELENGTH, driver.plug_length / along)
    modes = len(motion.mode_frequencies) if motion else 0
    on_diaphragm = section.chamber.length / max(_ELEMENTS_A_MODE * modes, _ELEMENTS_ALONG)
    motions = {PISTON: rigid_motion(driver.profile).at} | ({FOIL: motion.at} if motion else {})
    blocks = Blocks(section, order, longest, on_diaphragm)
    air = air if lossy else air.lossless()
    return FittedHelmholtz(blocks, driver, air, method or method_of(settings), motions)
