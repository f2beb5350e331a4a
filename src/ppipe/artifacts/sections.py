"""The plug's cross-sections on one sheet, true to scale in millimetres, as SVG and DXF."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np

from ppipe.arrays import Reals
from ppipe.artifacts.atomic import write_text
from ppipe.formats.sketch.files import OUTLINE_FORMAT_VERSION
from ppipe.solid.sections import SolidSection

FORMAT_VERSION = 1

_COLUMNS = 4
_MARGIN = 5.0
_TEXT_HEIGHT = 2.5
_NARROWEST_CELL = 60.0  # room for a caption


@dataclass(frozen=True)
class _Sheet:
    """Where things go, with y up from the sheet's lower left corner."""

    width: float
    height: float
    origins: list[Reals]  # of each section's own coordinates
    captions: list[Reals]

    @classmethod
    def holding(cls, sections: Sequence[SolidSection]) -> "_Sheet":
        drawn = [np.concatenate([np.zeros((1, 2)), *section.outlines]) for section in sections]
        extent = max(float(np.ptp(points, axis=0).max()) for points in drawn)
        cell = float(max(np.ceil(extent + 3 * _MARGIN), _NARROWEST_CELL))
        rows = -(-len(sections) // _COLUMNS)
        origins, captions = [], []
        for number, points in enumerate(drawn):
            row, column = divmod(number, _COLUMNS)
            centre = cell * np.array([column + 0.5, rows - row - 0.5])
            origins.append(np.round(centre - (points.min(axis=0) + points.max(axis=0)) / 2))
            captions.append(centre - [0, cell / 2 - _TEXT_HEIGHT])
        return cls(_COLUMNS * cell, rows * cell, origins, captions)


def write_svg(path: Path, sections: Sequence[SolidSection], title: str) -> None:
    """One group a section. Its path keeps the plug's own coordinates."""
    sheet = _Sheet.holding(sections)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" data-ppipe-format-version="{FORMAT_VERSION}"',
        f' width="{sheet.width:g}mm" height="{sheet.height:g}mm"',
        f' viewBox="0 0 {sheet.width:g} {sheet.height:g}"',
        f' font-family="sans-serif" font-size="{_TEXT_HEIGHT}" text-anchor="middle">',
        f"<title>{escape(title)}</title>",
    ]
    for section, (x, y), caption in zip(sections, sheet.origins, sheet.captions, strict=True):
        outlines = " ".join(
            "M " + " L ".join(f"{u:.4f},{v:.4f}" for u, v in outline.tolist()) + " Z"
            for outline in section.outlines
        )
        lines += [
            f'<g id="{section.name}">',
            f'<path transform="translate({x:g} {sheet.height - y:g}) scale(1 -1)" d="{outlines}"',
            ' fill="#c5ccd3" fill-rule="evenodd" stroke="#000" stroke-width="0.03"/>',
            f'<text x="{caption[0]:g}" y="{sheet.height - caption[1]:g}">'
            f"{escape(section.caption)}</text>",
            "</g>",
        ]
    write_text(path, "\n".join([*lines, "</svg>\n"]))


def write_dxf(path: Path, sections: Sequence[SolidSection]) -> None:
    """Closed polylines, one layer a section."""
    sheet, entities = _Sheet.holding(sections), []
    for section, origin, (x, y) in zip(sections, sheet.origins, sheet.captions, strict=True):
        entities += [_polyline(outline + origin, section.name) for outline in section.outlines]
        place = (10, x), (20, y), (40, 0.7 * _TEXT_HEIGHT)
        centred = (72, 1), (11, x), (21, y)
        entities.append(_tags((0, "TEXT"), (8, "captions"), *place, (1, section.caption), *centred))
    _write_drawing(path, f"ppipe sections, format_version {FORMAT_VERSION}", entities)


def write_outline(path: Path, outlines: Sequence[Reals]) -> None:
    """An annular plug's section in its own frame, with r as x and z as y, and its axis."""
    length = max(outline[:, 1].max() for outline in outlines)
    axis = _tags((0, "LINE"), (8, "axis"), (10, 0), (20, 0), (11, 0), (21, f"{length:.4f}"))
    entities = [*(_polyline(outline, "plug") for outline in outlines), axis]
    _write_drawing(path, f"ppipe outline, format_version {OUTLINE_FORMAT_VERSION}", entities)


def _write_drawing(path: Path, comment: str, entities: list[str]) -> None:
    """Release 12 of DXF, which every CAD program reads."""
    start = _tags((999, comment), (0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"))
    start += _tags((9, "$INSUNITS"), (70, 4), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"))
    write_text(path, "".join([start, *entities, _tags((0, "ENDSEC"), (0, "EOF"))]))


def _polyline(outline: Reals, layer: str) -> str:
    start = _tags((0, "POLYLINE"), (8, layer), (66, 1), (10, 0), (20, 0), (30, 0), (70, 1))
    vertex = _tags((0, "VERTEX"), (8, layer), (10, "%.4f"), (20, "%.4f"))
    vertices = vertex * len(outline) % tuple(outline.ravel().tolist())
    return start + vertices + _tags((0, "SEQEND"), (8, layer))


def _tags(*pairs: tuple[int, object]) -> str:
    return "".join(f"{code}\n{value}\n" for code, value in pairs)
