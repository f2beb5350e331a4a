"""A plug as a CAD solid, through gmsh's OpenCASCADE kernel. All is in millimetres."""

import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Reals
from ppipe.errors import PpipeError
from ppipe.geometry.curves import CadCurve
from ppipe.geometry.gmsh_session import gmsh, gmsh_session

ABOUT_AXIS = (0, 0, 0, 0, 0, 1)  # a point and a direction
SEAM = 1.1  # rad: where the surfaces of revolution close, clear of struts and holes

# In (r, z): its outline and then its holes, all anticlockwise.
CadRegion = Sequence[Sequence[CadCurve]]
Entities = list[tuple[int, int]]  # gmsh's dimension and tag of each


class Hole(NamedTuple):
    """Along z, from (x, y, z) out through the back."""

    x: float
    y: float
    z: float
    depth: float
    diameter: float


@dataclass(frozen=True)
class Body:
    rings: Sequence[CadRegion]
    strut: Sequence[CadRegion]
    strut_thickness: float
    struts: int
    holes: Sequence[Hole]


class StepFile(NamedTuple):
    """The text, and what was found on reading it back."""

    text: str
    solids: int
    faces: int
    volume: float


def step_file(body: Body) -> StepFile:
    return drilled_step_file(lambda: _rings_and_struts(body), body.holes)


def drilled_step_file(build: Callable[[], Entities], holes: Sequence[Hole]) -> StepFile:
    """The STEP file of the solids that `build` adds to an empty model."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plug.step")
        try:
            with gmsh_session():
                _finish(build(), holes)
                with _silence():
                    gmsh.write(str(path))
            with gmsh_session():
                occ = gmsh.model.occ
                solids = [tag for size, tag in occ.importShapes(str(path)) if size == 3]
                volume = sum(occ.getMass(3, tag) for tag in solids)
                text = path.read_text("utf-8", errors="replace")
                return StepFile(text, len(solids), len(occ.getEntities(2)), volume)
        except Exception as error:  # gmsh raises nothing more specific
            raise PpipeError(f"gmsh could not build the STEP solid ({error}).") from error


@contextmanager
def _silence() -> Iterator[None]:
    """OpenCASCADE prints its statistics whatever gmsh is told."""
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
            yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def _rings_and_struts(body: Body) -> Entities:
    occ = gmsh.model.occ
    rings, plates = [], []
    for region in body.rings:
        rings += _solids(occ.revolve([_surface(region, SEAM)], *ABOUT_AXIS, 2 * np.pi))
    for angle in 2 * np.pi * np.arange(body.struts) / body.struts:
        through = body.strut_thickness * np.array([-np.sin(angle), np.cos(angle), 0])
        for region in body.strut:
            side = [_surface(region, angle)]
            occ.translate(side, *(-through / 2))
            plates += _solids(occ.extrude(side, *through))
    return occ.fuse(_as_one(rings), plates)[0] if plates else rings


def _finish(whole: Entities, holes: Sequence[Hole]) -> None:
    occ = gmsh.model.occ
    drills = [(3, occ.addCylinder(x, y, z, 0, 0, 2 * h, d / 2)) for x, y, z, h, d in holes]
    if drills:
        occ.cut(whole, drills)
    for dimension in (2, 1, 0):  # what the solids were made from; whatever they use stays
        occ.remove(occ.getEntities(dimension))
    occ.synchronize()


def _as_one(solids: Entities) -> Entities:
    """Rings do not meet. As separate solids, most of a union's time would go to finding that."""
    occ = gmsh.model.occ
    volume = occ.addVolume([shell for _, tag in solids for shell in occ.getSurfaceLoops(tag)[0]])
    occ.remove(solids)
    return [(3, volume)]


def _solids(entities: Entities) -> Entities:
    return [entity for entity in entities if entity[0] == 3]


def _surface(region: CadRegion, angle: float) -> tuple[int, int]:
    """The region as a face on the half-plane θ = `angle`."""
    point = partial(add_point, angle=angle)
    return 2, gmsh.model.occ.addPlaneSurface([add_loop(curves, point) for curves in region])


def add_point(place: Reals, angle: float) -> int:
    radius, height = place
    return int(gmsh.model.occ.addPoint(radius * np.cos(angle), radius * np.sin(angle), height))


def add_loop(curves: Sequence[CadCurve], point: Callable[[Reals], int]) -> int:
    """`point` adds a place in (r, z) to the model."""
    corners = [point(curve.points[0]) for curve in curves]
    sides = zip(curves, corners, corners[1:] + corners[:1], strict=True)
    return int(gmsh.model.occ.addCurveLoop([add_curve(*side, point) for side in sides]))


def add_curve(curve: CadCurve, start: int, end: int, point: Callable[[Reals], int]) -> int:
    occ, tags = gmsh.model.occ, [start, *map(point, curve.points[1:-1]), end]
    if curve.knots is not None:
        knots, counts = np.unique(curve.knots, return_counts=True)
        return int(occ.addBSpline(tags, degree=3, knots=knots, multiplicities=counts))
    return int(occ.addLine(*tags) if len(tags) == 2 else occ.addCircleArc(*tags, center=False))
