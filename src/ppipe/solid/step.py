"""An annular plug with smooth walls, whole or ring by ring, as STEP files that were read back."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from manifold3d import CrossSection, JoinType

from ppipe.errors import PpipeError
from ppipe.geometry.cad import Body, CadRegion, Hole, StepFile, step_file
from ppipe.geometry.curves import smooth_outline
from ppipe.solid.envelope import SEGMENTS
from ppipe.solid.plug import Plug, RevolvedPlug, drilled
from ppipe.solid.rings import rings_of

# mm. The later ones are for walls so close that smoothing would make them cross.
TOLERANCES = (0.012, 0.004, 1e-6)
_GRIP = 0.2
_VOLUME_ERROR = 3e-3


def step_of(plug: Plug, revolved: RevolvedPlug) -> StepFile:
    def body(rings: list[CadRegion], tolerance: float) -> Body:
        strut = _regions(_showing(revolved), tolerance / 4)
        return Body(rings, strut, revolved.strut_thickness, plug.struts, bolt_holes(plug))

    made = _smoothest(revolved.section, body, lambda step: agrees(step, plug))
    if made is None:
        raise PpipeError(
            "gmsh could not build this plug's STEP solid. Change manufacturing.strut_mm a little, "
            "which reruns no optimization."
        )
    return made


def agrees(step: StepFile, plug: Plug) -> bool:
    return _holds(step, plug.pieces, plug.solid.volume())


def ring_steps(plug: Plug, revolved: RevolvedPlug) -> list[tuple[StepFile | None, bool]]:
    """From the axis outward, without struts: each ring's file, and whether it agrees."""
    *inner, outer = rings_of(revolved.section, plug.envelope.face)
    return [
        *(_ring_step(ring, plug, []) for ring in inner),
        _ring_step(outer, plug, bolt_holes(plug)),
    ]


def _ring_step(ring: CrossSection, plug: Plug, holes: list[Hole]) -> tuple[StepFile | None, bool]:
    solid = drilled(ring.revolve(2 * SEGMENTS), plug.envelope)
    is_right = partial(_holds, solids=1, volume=solid.volume())
    made = _smoothest(ring, lambda regions, _: Body(regions, [], 0.0, 0, holes), is_right)
    return made, made is not None and is_right(made)


def _smoothest(
    section: CrossSection,
    body: Callable[[list[CadRegion], float], Body],
    is_right: Callable[[StepFile], bool],
) -> StepFile | None:
    """The first that is right, or else the last that could be made."""
    made = None
    for tolerance in TOLERANCES:
        rings = _regions(section, tolerance)
        if not all(map(_is_simple, rings)):
            continue
        with suppress(PpipeError):
            made = step_file(body(rings, tolerance))
            if is_right(made):
                break
    return made


def _holds(step: StepFile, solids: int, volume: float) -> bool:
    return step.solids == solids and abs(step.volume / volume - 1) < _VOLUME_ERROR


def _showing(revolved: RevolvedPlug) -> CrossSection:
    """The strut where it crosses air, and a little more. Joining what is buried takes long."""
    patches = [patch.bounds() for patch in (revolved.strut - revolved.section).decompose()]
    boxes = [np.array([[a, b], [c, b], [c, d], [a, d]]) for a, b, c, d in patches]
    return revolved.strut ^ CrossSection(boxes).offset(_GRIP, JoinType.Miter)


def _regions(section: CrossSection, tolerance: float) -> list[CadRegion]:
    regions: list[CadRegion] = []
    for piece in section.decompose():
        outer, *holes = sorted(piece.to_polygons(), key=lambda loop: -np.ptp(loop, axis=0).sum())
        loops = [outer, *(hole[::-1] for hole in holes)]
        regions.append([smooth_outline(loop, tolerance) for loop in loops])
    return regions


def _is_simple(region: CadRegion) -> bool:
    """An outline that crosses itself, or the axis, encloses some area the wrong way round."""
    trace = np.concatenate([curve.trace[:-1] for curve in region[0]])
    return trace[:, 0].min() > -1e-9 and CrossSection(trace[::-1]).area() < 1e-9


def bolt_holes(plug: Plug) -> list[Hole]:
    if not (flange := plug.envelope.flange):
        return []
    front = plug.envelope.exit_z - flange.depth
    return [Hole(x, y, front, flange.depth, flange.hole_diameter) for x, y in flange.holes]
