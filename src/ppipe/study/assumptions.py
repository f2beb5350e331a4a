"""What the model of the whole driver took for granted, and a user may not expect."""

from ppipe.config.sections.motor import MotorSettings
from ppipe.config.settings import Settings
from ppipe.study.load import load_assumptions
from ppipe.study.motor import illustrative_keys
from ppipe.units import CM2

_AREA_AGREEMENT = 0.1


def assumptions(settings: Settings, diaphragm_area: float) -> list[str]:
    return _motor_assumptions(settings.motor, diaphragm_area) + load_assumptions(settings)


def _motor_assumptions(given: MotorSettings, area: float) -> list[str]:
    found = []
    keys = illustrative_keys(given)
    if keys and keys != illustrative_keys(MotorSettings()):
        found.append(f"The motor keeps illustrative values for {', '.join(keys)}. Give your own.")
    if given.sd_cm2 and abs(given.sd_cm2 * CM2 / area - 1) > _AREA_AGREEMENT:
        found.append(
            f"motor.sd_cm2 is {given.sd_cm2:g}, but the motor drives the geometry's diaphragm of "
            f"{area / CM2:.3g} cm². Change geometry.dome_arc_mm to match the data sheet."
        )
    return found
