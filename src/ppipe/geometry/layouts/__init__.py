"""The slit layouts, by the name that a study gives them."""

from ppipe.geometry.driver import Driver
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Layout, Slits
from ppipe.geometry.layouts.radial import Radial

LAYOUTS: dict[str, type[Layout]] = {Radial.name: Radial, Annular.name: Annular}


def layout_named(name: str, driver: Driver, slits: Slits) -> Layout:
    """A user's outlines are annular under any name."""
    return (Annular if slits.outlines else LAYOUTS[name])(driver, slits)
