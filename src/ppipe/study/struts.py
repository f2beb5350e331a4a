"""Quiet struts, placed by the sound in the plug."""

import numpy as np

from ppipe.acoustics.band import first_look
from ppipe.acoustics.obstacles import level_changes
from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.geometry.driver import from_cylindrical
from ppipe.geometry.wedge import Wedge
from ppipe.solid.bridges import Bars
from ppipe.solid.plug import meridian_section
from ppipe.solid.quiet import QuietStruts, quiet_struts
from ppipe.study.designs.base import Design
from ppipe.study.inputs import StudyInputs
from ppipe.study.part import mount_of, strut_thickness
from ppipe.study.solver import helmholtz_of
from ppipe.study.system import judged_band, system_of
from ppipe.units import MM

FREQUENCY_STEPS = 500  # enough to see each resonance of the channels

_ACROSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # Gauss's two points


def quiet_struts_of(
    settings: Settings, wedge: Wedge, phi: Reals, design: Design, inputs: StudyInputs
) -> QuietStruts:
    """For the response that the design was made for."""
    layout, thickness, limits = wedge.layout, strut_thickness(settings), settings.frequencies
    rig = system_of(settings, layout.driver, inputs).rig if design.attached else None
    band = judged_band(settings, inputs) or (limits.min_hz, limits.max_hz)
    helmholtz = helmholtz_of(settings, wedge, motion=inputs.motion)
    solution = helmholtz.solve(phi, first_look(*band, FREQUENCY_STEPS), rig)

    def changes_db(bars: Bars) -> Reals:
        middles = bars.starts + _ACROSS[:, None, None] * (bars.ends - bars.starts)
        ends = MM * (middles + np.multiply.outer([-0.5, 0.5], bars.length * bars.along)[:, None])
        radii, heights = ends.reshape(2, -1, 2).transpose(2, 0, 1)
        spans = np.tile(bars.spans, len(_ACROSS)) * layout.struts / len(_ACROSS) * MM**3
        volume = spans * thickness * bars.length
        added = spans * _added_area(thickness, bars.length)
        places = from_cylindrical(radii, layout.wedge_angle / 2, heights)
        changes = level_changes(solution, places, volume, added)
        return changes.reshape(len(_ACROSS), len(bars.starts), -1).sum(axis=0)

    return quiet_struts(meridian_section(wedge, phi, mount_of(settings)), thickness, changes_db)


def _added_area(thickness: float, length: float) -> float:
    """The air that a long rectangular bar carries, per unit span (Blevins, 1979, table 14-1)."""
    return (
        float(np.interp(length / thickness, [1, 2, 5], [1.51, 1.70, 1.98]))
        * np.pi
        * thickness**2
        / 4
    )
