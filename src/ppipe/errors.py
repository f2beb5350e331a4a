"""The failures that a user can act on. The command line prints them without a traceback."""

from collections.abc import Iterable


class PpipeError(Exception):
    """A failure whose message names the cause and the fix."""


class ShapeError(PpipeError):
    """A level set that describes no usable plug. An optimizer backs off from it."""


class GeometryError(PpipeError):
    """A geometry that cannot be built. A {} in the message stands for the first of its places."""

    def __init__(self, message: str, places: Iterable[Iterable[float]] = ()) -> None:
        self.places = tuple((float(r), float(z)) for r, z in places)  # m
        super().__init__(message.replace("{}", place_in_words(*self.places[:1]), 1))


def place_in_words(place: Iterable[float] = (0.0, 0.0)) -> str:
    r, z = (round(1e3 * float(metres), 2) + 0.0 for metres in place)
    return f"r = {r:g} mm, z = {z:g} mm"


class NoRoomError(PpipeError):
    """No design of splines keeps the limits of manufacture."""
