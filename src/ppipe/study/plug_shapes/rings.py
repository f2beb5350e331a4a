"""Annular rings whose walls are splines."""

from dataclasses import replace
from functools import partial

import numpy as np

from ppipe.arrays import Reals
from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.splines import has_section, stored_section, with_section
from ppipe.design.optimize import CONSTRAINED
from ppipe.design.shapes.rings import Rings
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.rings.outlines import mesh_of_section, solids_of
from ppipe.geometry.rings.projection import level_set_on
from ppipe.geometry.rings.section import Section
from ppipe.study.fitted import fitted_helmholtz
from ppipe.study.plug_shapes.base import Offer, Request, Stored
from ppipe.study.plug_shapes.ring_limits import limited_rings, ring_limits, section_of
from ppipe.study.shaping import moves_entrances
from ppipe.study.solver import method_of


def offer(request: Request) -> Offer:
    settings, wedge, design = request.settings, request.wedge, request.design
    limited = limited_rings(settings, wedge.layout, design, _start(request))
    method = request.method or (
        method_of(settings).for_fitted_levels() if request.in_rounds else None
    )
    solver = partial(
        fitted_helmholtz, settings, motion=request.inputs.motion, method=method, lossy=design.lossy
    )
    variables = limited.variables
    rings = Rings(variables, limited.limits, limited.roughness, solver, variables.base)

    def stored(variables: Reals) -> Stored:
        section = rings.section(variables)
        if not moves_entrances(settings, design):
            return Stored(with_section(design_dataset(level_set_on(wedge, section)), section))
        own = mesh_of_section(section, wedge.size)
        found = with_section(design_dataset(usable_level_set(own, own.baseline)), section)
        return Stored(found.assign_attrs(own_mesh=1), own)

    # A designer who names a start wants to go on from it.
    others = [] if request.start or wedge.layout.slits.outlines else rings.other_starts()
    return Offer(rings, CONSTRAINED, stored, [np.zeros(rings.count), *others] if others else ())


def _start(request: Request) -> Section | None:
    if not request.start:
        return None
    (design, own), layout = request.start, request.wedge.layout
    if has_section(design):
        return stored_section(design, layout.driver)
    limits = ring_limits(request.settings, layout, request.design)
    solids = solids_of(own, design["phi"].values)
    return section_of(replace(own.layout, driver=layout.driver), limits, solids)
