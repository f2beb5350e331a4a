"""A radial plug whose fins are made of splines, as a STEP file that was read back."""

from typing import NamedTuple

import numpy as np

from ppipe.arrays import Reals
from ppipe.errors import PpipeError
from ppipe.geometry.cad import StepFile, drilled_step_file
from ppipe.geometry.curves import CadCurve, smooth_chain
from ppipe.geometry.fins.cad import FinnedBody, add_finned
from ppipe.geometry.fins.flank import Flank
from ppipe.geometry.fins.patch import Patch, fitted_patch
from ppipe.solid.envelope import Envelope
from ppipe.solid.plug import Plug
from ppipe.solid.step import TOLERANCES, bolt_holes
from ppipe.units import MM_PER_M

_FLANK_TOLERANCE = 0.005  # mm
_SHORTEST = 0.01  # mm: sewing would close up a shorter edge


class FinStep(NamedTuple):
    file: StepFile
    flank_error: float  # mm


def fin_step_of(plug: Plug, flank: Flank) -> FinStep | None:
    """The plug's STEP file, or None if no solid can be made of this flank."""
    try:
        patch = fitted_patch(flank, _FLANK_TOLERANCE)
        body = _body(flank, patch, plug.envelope)
        file = drilled_step_file(lambda: add_finned(body), bolt_holes(plug))
    except PpipeError:
        return None
    return FinStep(file, patch.error) if file.solids else None


def _body(flank: Flank, patch: Patch, envelope: Envelope) -> FinnedBody:
    layout, face = flank.layout, flank.layout.driver.face
    inner, outer = (side * MM_PER_M for side in layout.sides)
    centre = face.between(0, layout.start_arc) * MM_PER_M
    return FinnedBody(
        front=_curves(face.points(layout.start_arc) * MM_PER_M),
        outer=_curves(outer),
        back=_curves(outer[-1], inner[-1])[0],
        inner=_curves(inner[::-1]),
        centre=_curves(envelope.outline[0], centre),
        outside=_curves(outer[0], envelope.outside),
        flank=patch,
        slits=layout.slits.count,
    )


def _curves(*points: Reals) -> list[CadCurve]:
    chain = np.vstack(points)
    steps, to_end = (
        np.linalg.norm(chain[1:-1] - other, axis=1) for other in (chain[:-2], chain[-1])
    )
    between = chain[1:-1][np.minimum(steps, to_end) > _SHORTEST]
    return smooth_chain(np.vstack([chain[0], between, chain[-1]]), TOLERANCES[0])
