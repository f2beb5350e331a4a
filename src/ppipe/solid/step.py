"""An annular plug with smooth walls, as a STEP file that has been read back and checked."""

from contextlib import suppress

import numpy as np
from manifold3d import CrossSection, JoinType

from ppipe.errors import PpipeError
from ppipe.geometry.cad import Body, CadRegion, Hole, StepFile, step_file
from ppipe.geometry.curves import smooth_outline
from ppipe.solid.plug import Plug, RevolvedPlug

# mm. The later ones are for walls so close that smoothing would make them cross.
TOLERANCES = (0.012, 0.004, 1e-6)
_GRIP = 0.2
_VOLUME_ERROR = 3e-3


def step_of(plug: Plug, revolved: RevolvedPlug) -> StepFile:
    """The first that agrees with the plug, or else the last that could be made."""
    made = None
    for tolerance in TOLERANCES:
        rings = _regions(revolved.section, tolerance)
        if not all(map(_is_simple, rings)):
            continue
        with suppress(PpipeError):
            strut = _regions(_showing(revolved), tolerance / 4)
            made = step_file(
                Body(rings, strut, revolved.strut_thickness, plug.struts, _holes(plug))
            )
            if agrees(made, plug):
                break
    if made is None:
        raise PpipeError(
            "gmsh could not build this plug's STEP solid. Change manufacturing.strut_mm a little, "
            "which reruns no optimization."
        )
    return made


def agrees(step: StepFile, plug: Plug) -> bool:
    return step.solids == plug.pieces and abs(step.volume / plug.solid.volume() - 1) < _VOLUME_ERROR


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


def _holes(plug: Plug) -> list[Hole]:
    if not (flange := plug.envelope.flange):
        return []
    front = plug.envelope.exit_z - flange.depth
    return [Hole(x, y, front, flange.depth, flange.hole_diameter) for x, y in flange.holes]
