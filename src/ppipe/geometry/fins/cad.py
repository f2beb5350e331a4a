"""A plug with smooth fins as a CAD solid, in millimetres.

The faces of one slit and one fin are copied about the axis and sewn to the others. So the kernel
has no flank to intersect with anything, which is slow and can fail.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ppipe.geometry.bsplines import DEGREE
from ppipe.geometry.cad import ABOUT_AXIS, SEAM, Entities, add_curve, add_loop, add_point
from ppipe.geometry.curves import CadCurve
from ppipe.geometry.fins.patch import Patch
from ppipe.geometry.gmsh_session import gmsh

_SEWING = 5e-3  # ten times what a patch's edges miss the surfaces of revolution by


@dataclass(frozen=True)
class FinnedBody:
    """A finned plug, with its outline as curves in (r, z). The first slit is centred on θ = 0."""

    front: Sequence[CadCurve]  # of a fin, outward. These four run round the flank, in this order
    outer: Sequence[CadCurve]
    back: CadCurve  # on the exit plane
    inner: Sequence[CadCurve]
    centre: Sequence[CadCurve]  # the front, from the axis to the slits
    outside: Sequence[CadCurve]  # from the face's rim to the edge of the exit plane
    flank: Patch
    slits: int


def add_finned(body: FinnedBody) -> Entities:
    occ, pitch = gmsh.model.occ, 2 * np.pi / body.slits
    section = [*body.front, *body.outer, body.back, *body.inner]
    repeated = [_flank(body.flank, section, side) for side in (-1, 1)]
    occ.remove(occ.getEntities(0))  # the poles, which would slow all that follows
    occ.synchronize()
    edges = zip(*(occ.getCurveLoops(flank)[1][0] for flank in repeated), strict=True)
    for number, (curve, (before, after)) in enumerate(zip(section, edges, strict=True)):
        if number < len(body.front):
            repeated.append(_trimmed(curve, 0, pitch, _loop(after, before, pitch)))
        elif curve is body.back:
            openings = [_loop(before, after, 0, n * pitch) for n in range(body.slits)]
        else:
            repeated.append(_trimmed(curve, -pitch / 2, pitch, _loop(before, after, 0)))
    faces = [tag for n in range(body.slits) for tag in _copies(2, repeated, n * pitch)]
    faces += [_revolved(curve, SEAM, 2 * np.pi) for curve in (*body.centre, *body.outside)]
    radius, height = body.outside[-1].points[-1]
    clockwise = {"zAxis": [0, 0, -1], "xAxis": [np.cos(SEAM), np.sin(SEAM), 0]}  # as the openings
    rim = occ.addCircle(0, 0, height, radius, **clockwise)
    faces.append(occ.addPlaneSurface([occ.addCurveLoop([rim]), *openings]))
    return _sewn(faces)


def _flank(patch: Patch, section: Sequence[CadCurve], side: int) -> int:
    """The flank's face on that side of θ = 0, trimmed in the plane of its parameters."""
    occ = gmsh.model.occ
    loop = add_loop(section, lambda place: occ.addPoint(*place, 0))
    poles = (patch.poles * [1, side, 1]).swapaxes(0, 1).reshape(-1, 3)
    tags = [occ.addPoint(*pole) for pole in poles]
    repeats = ([DEGREE + 1, *[1] * (len(each) - 2), DEGREE + 1] for each in patch.breaks)
    spline = (DEGREE, DEGREE, [], *patch.breaks, *repeats)
    return int(occ.addBSplineSurface(tags, len(patch.poles), -1, *spline, wireTags=[loop]))


def _loop(first: int, second: int, apart: float, turn: float = 0.0) -> int:
    """Two flanks' edges, the second turned by `apart`, and the arcs from the first to it."""
    occ = gmsh.model.occ
    arcs = []
    for end in np.ravel(gmsh.model.getParametrizationBounds(1, first)):
        x, y, z = gmsh.model.getValue(1, first, [end])
        start = np.arctan2(y, x)
        angles = turn + np.array([start, apart / 2, apart - start])
        points = [add_point(np.array([np.hypot(x, y), z]), angle) for angle in angles]
        arcs.append(occ.addCircleArc(*points, center=False))
    sides = _copies(1, [first], turn) + _copies(1, [second], turn + apart)
    return int(occ.addCurveLoop([sides[0], arcs[1], sides[1], arcs[0]]))


def _trimmed(curve: CadCurve, start: float, angle: float, loop: int) -> int:
    return int(gmsh.model.occ.addTrimmedSurface(_revolved(curve, start, angle), [loop], True))


def _revolved(curve: CadCurve, start: float, angle: float) -> int:
    point = partial(add_point, angle=start)
    line = add_curve(curve, point(curve.points[0]), point(curve.points[-1]), point)
    swept = gmsh.model.occ.revolve([(1, line)], *ABOUT_AXIS, angle)
    return next(tag for dimension, tag in swept if dimension == 2)


def _copies(dimension: int, tags: Sequence[int], angle: float) -> list[int]:
    copies = gmsh.model.occ.copy([(dimension, tag) for tag in tags])
    gmsh.model.occ.rotate(copies, *ABOUT_AXIS, angle)
    return [tag for _, tag in copies]


def _sewn(faces: Sequence[int]) -> Entities:
    occ = gmsh.model.occ
    occ.remove([face for face in occ.getEntities(2) if face[1] not in faces])
    for dimension in (1, 0):  # what the faces were made from; whatever they use stays
        occ.remove(occ.getEntities(dimension))
    repairs = {"fixDegenerated": False, "fixSmallEdges": False, "fixSmallFaces": False}
    occ.healShapes(tolerance=_SEWING, sewFaces=True, makeSolids=False, **repairs)
    shell = occ.addSurfaceLoop([tag for _, tag in occ.getEntities(2)])
    return [(3, occ.addVolume([shell]))]
