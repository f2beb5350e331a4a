"""Small studies of spline rings, and designs within their limits."""

import numpy as np
from diaphragms import study

from ppipe.design.feasible import nearest_within
from ppipe.study.checking.validation import merge, validate
from ppipe.study.designs import design_named
from ppipe.study.geometry import layout_of
from ppipe.study.plug_shapes.ring_limits import limited_rings

SYSTEM = design_named("system")
SMOOTH = {
    "designs": ["system"],
    "objective": {"goal": "smooth", "robust": True},
    "manufacturing": {"process": "resin"},
    "frequencies": {"min_hz": 2000, "max_hz": 14000},
}


def sections(diaphragm="dome", /, **changes):
    usual = merge(study(diaphragm), SMOOTH)
    usual["geometry"].setdefault("slits", 1 if diaphragm in ("ring", "ridge") else 2)
    if diaphragm == "steep":
        usual["manufacturing"] = {"min_wall_mm": 0.4, "min_gap_mm": 0.15}
    return merge(usual, changes)


def settings_and_rings(diaphragm="dome", /, **changes):
    settings = validate(sections(diaphragm, **changes)).settings
    return settings, limited_rings(settings, layout_of(settings), SYSTEM)


def strayed(rings, seed=0, spread=0.4):
    """The variables of a design that is far from the start, and against some of its limits."""
    found = nearest_within(rings, spread * np.random.default_rng(seed).standard_normal(rings.count))
    assert found is not None
    return found
