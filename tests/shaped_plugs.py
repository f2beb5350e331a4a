"""Coarse annular plugs for diaphragms of several shapes."""

from functools import cache

from ppipe.geometry.level_set import baseline_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.study.checking.validation import validate
from ppipe.study.geometry import layout_of, limits_of

_COMMON = {"layout": "annular", "exit_diameter_mm": 25.4, "plug_length_mm": 24, "slits": 2}
SHAPES = {
    "dome": {"diaphragm_diameter_mm": 44, "dome_height_mm": 9.1},
    "convex": {"shape": "convex_dome", "diaphragm_diameter_mm": 44, "dome_height_mm": 6},
    "ring": {"profile_mm": [[14, 2], [19, 0], [24, 2]], "slits": 1},
    "radial ring": {"profile_mm": [[14, 2], [19, 0], [24, 2]], "layout": "radial", "slits": 12},
    "kinked": {"profile_mm": [[0, 4], [5, 3], [9, 0], [22, 8]]},
}


def study(shape, **sections):
    geometry = _COMMON | {"compression_ratio": 8} | SHAPES[shape]
    return {"geometry": geometry, "mesh": {"size_mm": 1.3}, **sections}


@cache
def baseline(shape):
    settings = validate(study(shape)).settings
    wedge = mesh_wedge(layout_of(settings), 1e-3 * settings.mesh.size_mm)
    return wedge, baseline_level_set(wedge, limits_of(settings))
