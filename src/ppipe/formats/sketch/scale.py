"""A sketch's unit of length: the user's word, or else the file's, checked against its size."""

from ppipe.formats.sketch.drawing import Drawing, SketchError
from ppipe.units import METRES_PER, MM

_POSSIBLE_RADIUS = (1.5 * MM, 0.6)
_PLAINLY_MM = 5  # a smaller radius is as likely in inches or centimetres
_SET_UNITS = "Set geometry.sketch_units to mm, cm, m or inch."


def unit_of(drawing: Drawing, asked: str | None, radius: float) -> tuple[str, list[str]]:
    """The unit, and a warning if it was assumed. `radius` is the largest, as the file has it."""
    low, high = _POSSIBLE_RADIUS
    unit = asked or drawing.unit
    if unit and low <= radius * METRES_PER[unit] <= high:
        return unit, []
    # Several programs write metres into the header of a drawing that has no unit.
    if not asked and unit in (None, "m") and _PLAINLY_MM <= radius <= high / MM:
        if drawing.is_table and not unit:
            return "mm", []
        said = f"says metres, but is {2 * radius:.4g} across" if unit else "states no unit"
        return "mm", [f"{said}, and is read in millimetres. {_SET_UNITS}"]
    if not unit:
        raise SketchError(f"it states no unit, and is {2 * radius:.4g} across. {_SET_UNITS}")
    raise SketchError(
        f"in its unit, {unit}, it is {2 * radius * METRES_PER[unit] / MM:.4g} mm across, and "
        f"no driver is. Check that the axis passes through the origin. {_SET_UNITS}"
    )
