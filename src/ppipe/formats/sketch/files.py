"""Telling a DXF sketch from a table, and both from files that are neither."""

import codecs
import re

from ppipe.formats.sketch.drawing import Drawing, SketchError
from ppipe.formats.sketch.table import read_table
from ppipe.textfiles import decode_text, is_wide

OUTLINE_FORMAT_VERSION = 1

_DXF = re.compile(rb"AutoCAD Binary DXF|\s*(999\s*\n.*\n\s*)*0\s*\nSECTION")
_OURS = re.compile(rb"ppipe (sections|outline), format_version (\d+)")
_OTHERS = {
    "a DWG drawing": rb"AC10\d\d",
    "a STEP model": rb"ISO-10303",
    "an STL model": rb"solid\b.*\s+facet",
    "an SVG picture": rb"(?s)\s*<.*<svg|<svg",
}


def drawing_in(source: str, data: bytes, closed: bool) -> Drawing:
    if is_wide(data) and not _DXF.match(data[:100]):
        data = decode_text(data, source).encode()
    plain = data.removeprefix(codecs.BOM_UTF8)
    for kind, start in _OTHERS.items():
        if re.match(start, plain[:2000]):
            raise SketchError(f"it is {kind}. Export the section from CAD as a DXF sketch.")
    if not _DXF.match(plain[:20_000]) and not source.lower().endswith(".dxf"):
        return read_table(source, decode_text(data, source), closed)
    if ours := _OURS.search(plain):
        if ours[1] == b"sections":
            raise SketchError("it is a sheet of shifted sections. Name the design's outline.dxf.")
        if int(ours[2]) > OUTLINE_FORMAT_VERSION:
            raise SketchError(f"it has format version {int(ours[2])}. Upgrade ppipe to read it.")
    from ppipe.formats.sketch.dxf import read_dxf  # ezdxf takes half a second to import

    return read_dxf(plain.lstrip())
