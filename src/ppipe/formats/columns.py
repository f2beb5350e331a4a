"""What a column holds, by the name that heads it."""

import re
from enum import Enum, auto

from ppipe.formats.headings import Heading
from ppipe.formats.tables import Table, line_error

ELECTRICAL = r"(?<![a-z])z_?(e|el|vc)(?![a-z])|coil|electr|elektr"
ACOUSTIC = r"throat|hals|norm|radiat|acoust|akust|^[rxz]a\b"
PRESSURE = r"pressure|(?<![a-z])pa(?![a-z]|[ ·*._]s)"

_REAL = r"^(r[ae]?|zr|z_?re?|z_?real)\b|^r[ae]_|real|resist|^z'(?!')|[ _]re(?=$| ?[(\[_])"
_IMAGINARY = r"^(xa?|im|zi|z_?im?)\b|^(xa|im)_|imag|react|^z''|[ _]im\b"
_ANGLE = re.compile(r"([+-]?\d+(?:[.,]\d+)?)[ _]*(?:°|deg|grad)|^([+-]?\d+(?:[.,]\d+)?)$")
_OTHER_ABSCISSA = re.compile(
    r"\W*(time|zeit|t|samples?|angle|theta|[rxz]|radius|distance|length)"
    r"[\s_]*[(\[]?(m?s|sec\w*|deg\w*|°|[cm]?m|in)?[)\]]?\s*[,;\t| ]\s*\S"
)


class Holds(Enum):
    PHASE = auto()
    PART = auto()  # real or imaginary
    OTHER = auto()
    OHMS = auto()
    LEVEL = auto()
    PASCALS = auto()
    UNKNOWN = auto()


# The first that matches decides: "Z phase (deg)" is a phase, and "H2 (dB)" is no level.
_SIGNS = {
    Holds.PHASE: r"pha[sz]|fase|^(ph|phi|φ|arg|angle|winkel)\b",
    Holds.PART: f"{_REAL}|{_IMAGINARY}",
    Holds.OTHER: (
        r"thd|distor|klirr|harmonic|(?<![a-z\d])([hdk]|hd)[ _]?[2-9](?![\da-z°]| deg)|noise|coheren"
        r"|\d(nd|rd|th)\b|delay|excurs|displ|direct|^di\b|effic|%|[(\[](m?s|[µm]?m|[wva]|norm)[)\]]"
    ),
    Holds.LEVEL: r"(?<![a-z])(db[a-z]{0,3}|spl)(?![a-z])|level|pegel|fundamental",
    Holds.OHMS: r"ohm|ω|imped|^(abs_)?z_?e?(mag)?\b",
    Holds.PASCALS: r"(?<![a-z])pa(?![a-z]|[ ·*._]s)",
}


def holds(name: str) -> Holds:
    for kind, sign in _SIGNS.items():
        if re.search(sign, name):
            return kind
    in_degrees = re.search(r"deg|°|grad|\brad\b", _ANGLE.sub("", name))
    return Holds.PHASE if in_degrees else Holds.UNKNOWN


def angle_of(name: str) -> float | None:
    """The degrees off the axis at which a column was measured, if its name says."""
    if match := _ANGLE.search(name):
        return abs(float((match[1] or match[2]).replace(",", ".")))
    if re.search(r"off[ _-]?axis", name):
        return 180.0
    return 0.0 if re.search(r"on[ _-]?axis|axial", name) else None


def part_columns(heading: Heading, prefer: str = "", avoid: str = "") -> tuple[int, int] | None:
    """The columns of a real and an imaginary part, among names with and without these patterns."""
    found = []
    for sign, opposite in ((_REAL, _IMAGINARY), (_IMAGINARY, "")):
        columns = [
            n
            for n, name in enumerate(heading.names)
            if re.search(sign, name)
            and not any(p and re.search(p, name) for p in (avoid, opposite))
        ]
        found += sorted(columns, key=lambda n: not re.search(prefer, heading.names[n]))[:1]
    return (found[0], found[1]) if len(found) == 2 else None


def refuse_other_abscissa(table: Table) -> None:
    """An impulse response, a polar pattern and a horn's profile are tables too."""
    if table.heading.line or not table.notes:
        return
    line, text = table.notes[-1]
    match = _OTHER_ABSCISSA.match(text.lower().replace('"', ""))
    if match and (match[2] or not re.search(r"\d", text)):
        raise line_error(
            table.source,
            line,
            f"the first column is {match[1]!r}, not a frequency. Check that it is the right file.",
        )
