"""The curves in a DXF file's model space, as fine polygons by layer."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import arc_segment_count

from ppipe.arrays import Reals
from ppipe.formats.sketch.drawing import (
    MAX_POINTS,
    TOO_MANY_POINTS,
    Axis,
    Drawing,
    SketchError,
    constant_coordinate,
    extent,
    without_repeats,
)

BINARY_MARK = b"AutoCAD Binary DXF"
_SAGITTA = 2e-5  # of the drawing's size: half a micrometre on a 44 mm dome
_ROUGH_SEGMENTS = 8
_MAX_BLOCK_DEPTH = 16
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "XLINE")
_UNITS = {1: "inch", 2: "foot", 4: "mm", 5: "cm", 6: "m", 13: "µm"}  # by $INSUNITS
_SOLID_LINE = re.compile(r"^$|contin|solid|by ?(layer|block)|ausgezogen")
_CENTRE_LINE = re.compile(r"cent(er|re)(?![ _-]?body)|axis|achse|mittel|dash_?dot|^cl$|iso0[48]w")
_HELPER_LAYER = re.compile(
    r"(?<![a-z])(dims?|dimension\w*|defpoints|constr\w*|aux\w*|guides?|helpers?|hidden|hatch\w*"
    r"|text|notes?|anno\w*|captions?|border|title\w*|bema\w+|hilfs\w*|axis|axes|achse"
    r"|cent(er|re)[ _-]?(line|mark)s?|mittellinien?)(?![a-z])|^cent(er|re)$"
)

# ezdxf logs each repair that it makes, which Python would print for want of a handler.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


class _Curve(NamedTuple):
    entity: Any
    layer: str
    linetype: str  # in lower case

    @property
    def is_solid(self) -> bool:
        return self.entity.dxftype() != "XLINE" and bool(_SOLID_LINE.search(self.linetype))


def read_dxf(data: bytes) -> Drawing:
    try:
        document = _document(data)
        curves = list(_Blocks(document).curves(document.modelspace()))
        return _drawing(document, curves, states_unit=b"$INSUNITS" in data)
    except SketchError:
        raise
    except Exception as error:  # ezdxf meets a damaged file with errors of every kind
        cause = " ".join(str(error).split())[:80] or type(error).__name__
        raise SketchError(f"the DXF is damaged or cut short ({cause}). Export it again.") from None


def _document(data: bytes) -> Document:
    if data.startswith(BINARY_MARK):
        return Document.load(binary_tags_loader(data))
    if b"\nEOF" not in data and not data.rstrip().endswith(b"ENDSEC"):
        raise SketchError("the DXF is cut short. Export it again.")
    return recover.read(io.BytesIO(data))[0]


class _Blocks:
    """Opens block references, whose contents may take the reference's layer and linetype."""

    def __init__(self, document: Document) -> None:
        self._layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self._count = 0

    def curves(self, entities: Iterable[Any], *within: _Curve) -> Iterator[_Curve]:
        for entity in entities:
            self._count += 1
            if self._count > MAX_POINTS or len(within) > _MAX_BLOCK_DEPTH:
                raise SketchError(TOO_MANY_POINTS)
            kind = entity.dxftype()
            if kind not in (*_CURVES, "INSERT") or entity.dxf.invisible:
                continue
            curve = self._styled(entity, within[-1] if within else None)
            if kind == "INSERT":
                copies = entity.multi_insert() if entity.mcount > 1 else [entity]
                parts = (part for copy in copies for part in copy.virtual_entities())
                yield from self.curves(parts, *within, curve)
            elif kind != "POLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline:
                yield curve

    def _styled(self, entity: Any, reference: _Curve | None) -> _Curve:
        layer, linetype = entity.dxf.layer, entity.dxf.linetype.lower()
        if reference and layer == "0":
            layer = reference.layer
        if reference and linetype == "byblock":
            linetype = reference.linetype
        if entry := self._layers.get(layer.lower()):
            layer = entry.dxf.name
            linetype = entry.dxf.linetype.lower() if linetype == "bylayer" else linetype
        return _Curve(entity, layer, linetype)


def _drawing(document: Document, curves: list[_Curve], states_unit: bool) -> Drawing:
    if not curves:
        raise SketchError(
            "the DXF holds no lines, arcs or splines. Export a 2D sketch of the section, not a "
            "solid, a mesh or a sheet's layout."
        )
    solid_layers = {curve.layer for curve in curves if curve.is_solid}
    hidden = {entry.dxf.name for entry in document.layers if entry.is_off() or entry.is_frozen()}
    helpers = hidden | {
        curve.layer
        for curve in curves
        if curve.layer not in solid_layers or _HELPER_LAYER.search(curve.layer.lower())
    }
    rough = [_points(curve.entity, None) for curve in curves]
    main = [s for s, c in zip(rough, curves, strict=True) if c.is_solid and c.layer not in helpers]
    size = extent(main or rough)
    if not 0 < size < 1e12:
        raise SketchError("the DXF's curves have no usable size. Export it again.")
    plane = _plane(np.concatenate(main or rough), size)

    layers: dict[str, list[Reals]] = {}
    centre_lines, count = [], 0
    for curve in curves:
        stroke = without_repeats(_points(curve.entity, _SAGITTA * size)[:, plane], 1e-9 * size)
        if (count := count + len(stroke)) > MAX_POINTS:
            raise SketchError(TOO_MANY_POINTS)
        if np.linalg.norm(stroke[0] - stroke[-1]) < 1e-6 * size and len(stroke) > 3:
            stroke[-1] = stroke[0]
        across = constant_coordinate(stroke)
        named = curve.layer.lower() if curve.layer in helpers else ""
        is_centre = _CENTRE_LINE.search(curve.linetype) or _CENTRE_LINE.search(named)
        if across is not None and is_centre:
            centre_lines.append(Axis(across, float(stroke[0, across])))
        if len(stroke) > 1 and (curve.is_solid or curve.layer not in solid_layers):
            layers.setdefault(decode_dxf_unicode(curve.layer), []).append(stroke)
    unit = _UNITS.get(document.header.get("$INSUNITS", 0)) if states_unit else None
    helper_layers = frozenset(map(decode_dxf_unicode, helpers))
    return Drawing(layers, unit, helper_layers=helper_layers, centre_lines=centre_lines)


def _plane(points: Reals, size: float) -> list[int]:
    """A sketch on an upright plane of a model keeps its place in space. Its z counts as y."""
    flat = np.ptp(points, axis=0) < 1e-6 * size
    if flat[2] or not flat.any():
        return [0, 1]
    return [0, 2] if flat[1] else [1, 2]


def _points(entity: Any, sagitta: float | None) -> Reals:
    """(point, xyz) in the world's frame. Without a sagitta, just enough to tell the size."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        vertices = [dxf.start, dxf.end]
    elif kind == "XLINE":
        vertices = [dxf.start, dxf.start + dxf.unit_vector]
    elif kind in ("ARC", "CIRCLE"):
        start, end = (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360)
        span = (end - start) % 360 or 360
        count = _ROUGH_SEGMENTS
        if sagitta and abs(dxf.radius) > sagitta:
            count = min(arc_segment_count(abs(dxf.radius), np.radians(span), sagitta), MAX_POINTS)
        vertices = entity.vertices(np.linspace(start, start + span, count + 1))
    elif kind in ("ELLIPSE", "SPLINE"):
        vertices = entity.flattening(sagitta or np.inf, _ROUGH_SEGMENTS)
    else:
        return _polyline_points(entity, sagitta)
    return np.array([vertex.xyz for vertex in vertices])


def _polyline_points(polyline: Any, sagitta: float | None) -> Reals:
    parts = [_points(segment, sagitta) for segment in polyline.virtual_entities()]
    if not parts:
        return np.zeros((1, 3))
    # An arc always runs anticlockwise, so one with a negative bulge comes back to front.
    is_light = polyline.dxftype() == "LWPOLYLINE"
    first = next(iter(polyline.vertices_in_wcs() if is_light else polyline.points_in_wcs()))
    joined = [np.array([first.xyz])]
    for part in parts:
        distances = np.linalg.norm(part[[0, -1]] - joined[-1][-1], axis=1)
        joined.append((part if distances[0] <= distances[1] else part[::-1])[1:])
    return np.concatenate(joined)
