"""The diaphragm's motion from its settings."""

from ppipe.attached.motion import Motion, rigid_motion
from ppipe.config.settings import Settings
from ppipe.study.geometry import driver_of


def is_flexible(settings: Settings) -> bool:
    return settings.diaphragm.material != "rigid"


def motion_of(settings: Settings) -> Motion:
    return rigid_motion(driver_of(settings).profile)
