"""The VACS text in which ABEC and AKABAK export spectra: blocks of keys, each with its rows."""

import re
from dataclasses import dataclass, field, replace

from ppipe.errors import PpipeError
from ppipe.formats.headings import Heading
from ppipe.formats.tables import Line, Table, line_error, parse_table

_KEY = re.compile(r"(\w+)\s*=(.*)")
_PADDING = " \t,;\"'"


@dataclass(frozen=True)
class Spectrum:
    table: Table
    description: list[Line]  # the keys that may state the values' unit


@dataclass
class _Block:
    start: int
    keys: dict[str, Line]
    rows: list[Line] = field(default_factory=list)
    ended: bool = False

    def value(self, key: str) -> str:
        return self.keys.get(key, (0, ""))[1].lower()

    @property
    def is_impedance(self) -> bool:
        return self.value("data_leveltype") == "impedance10"


def is_vacs(lines: list[Line]) -> bool:
    starts = ("data_format", "data_leveltype", "data_end")
    return any(text.lstrip(_PADDING).lower().startswith(starts) for _, text in lines)


def radiation_impedance(source: str, lines: list[Line]) -> Spectrum:
    # The voice coil's impedance has the same type.
    found = [block for block in _blocks(lines) if block.is_impedance]
    found = [block for block in found if "radiation" in block.value("data_legend")] or found
    return _only(source, found, "radiation impedance", "Impedance10")


def electrical_impedance(source: str, lines: list[Line]) -> Spectrum:
    found = [
        block
        for block in _blocks(lines)
        if block.is_impedance and not re.search("radiation|normali", block.value("data_legend"))
    ]
    return _only(source, found, "voice coil's impedance", "Impedance10")


def sound_pressure(source: str, lines: list[Line]) -> Spectrum:
    found = [block for block in _blocks(lines) if block.value("data_leveltype") == "soundpressure"]
    return _only(source, found, "sound pressure", "SoundPressure")


def _only(source: str, found: list[_Block], quantity: str, level_type: str) -> Spectrum:
    """The one complex curve that these blocks hold."""
    if not found:
        raise PpipeError(
            f"{source} is a spectrum from ABEC or AKABAK without a {quantity} (a block with "
            f"Data_LevelType={level_type}). Add that observation and export it again."
        )
    block, noun = found[0], quantity.split()[-1]
    for other in found[1:]:
        if [text for _, text in other.rows] != [text for _, text in block.rows]:
            message = f"a second {noun} follows that of line {block.start}. Export only one."
            raise line_error(source, other.start, message)
    if not block.ended:
        message = "this block has no Data_End: the file is cut short. Export it anew."
        raise line_error(source, block.start, message)
    if block.value("data_format") not in ("complex", ""):
        line, stated = block.keys["data_format"]
        message = f"the {noun} has Data_Format={stated[:40]}. Export it as Complex."
        raise line_error(source, line, message)
    if (unit := block.value("data_abscunit")) not in ("", "hz", "khz"):
        line, stated = block.keys["data_abscunit"]
        raise line_error(source, line, f"the frequency is in {stated[:40]!r}. Export Hz or kHz.")
    table = parse_table(source, block.rows)
    if table.width != 3:
        raise table.error(
            f"the {noun} has {table.width} columns. Export one curve, as frequency, real part and "
            "imaginary part."
        )
    description = [block.keys[key] for key in ("data_legend", "data_baseunit") if key in block.keys]
    table = replace(table, heading=Heading(text=unit))
    return Spectrum(table, description or [(block.start, "")])


def _blocks(lines: list[Line]) -> list[_Block]:
    blocks: list[_Block] = []
    keys: dict[str, Line] = {}
    for number, text in lines:
        bare = text.strip(_PADDING)
        if blocks and not blocks[-1].ended:
            if bare.lower() == "data_end":
                blocks[-1].ended = True
            else:
                blocks[-1].rows.append((number, text))
        elif bare.lower() == "data":
            blocks.append(_Block(number, keys))
            keys = {key: keys[key] for key in keys.keys() & {"data_abscunit"}}
        elif match := _KEY.fullmatch(bare):
            keys[match[1].lower()] = (number, match[2].split("//")[0].strip(_PADDING))
    return blocks
