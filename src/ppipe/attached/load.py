"""What the plug feeds, as the solver sees it."""

from typing import Protocol

from ppipe.acoustics.rig import Attached
from ppipe.arrays import Complexes, Reals

LISTENING_DISTANCE = 1.0


class Load(Attached, Protocol):
    """Readings and weights are (frequencies, m), for the first shapes of the load's port.

    Ears are weights (frequencies, ears, m). A level is that of the sum of their squares.
    """

    def impedance(self, frequencies: Reals) -> Complexes:
        """That a flat piston feels in the throat, over ρc/S."""

    def fed_by_piston(self, frequencies: Reals) -> Complexes:
        """The readings when that piston moves at 1 m/s."""

    def throat(self, frequencies: Reals) -> Complexes:
        """The ear that hears the throat's mean pressure."""

    def half_space(self, frequencies: Reals) -> Complexes:
        """Ears that hear the radiated power, spread over a half space at the listening distance."""
