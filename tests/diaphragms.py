"""Small studies of diaphragms of many shapes."""

import numpy as np

_ROLL = [[21 - 2 * np.cos(angle), 9 + 2 * np.sin(angle)] for angle in np.linspace(0, np.pi, 9)]
_RING = {"shape": "ring", "diaphragm_diameter_mm": 46, "ring_inner_diameter_mm": 30}

DIAPHRAGMS = {
    "dome": {"diaphragm_diameter_mm": 44, "dome_height_mm": 9.1},
    "convex": {"shape": "convex_dome", "diaphragm_diameter_mm": 44, "dome_height_mm": 8},
    "cone": {
        "shape": "cone",
        "diaphragm_diameter_mm": 44,
        "cone_depth_mm": 8,
        "dust_cap_diameter_mm": 16,
        "dust_cap_height_mm": 3,
    },
    "ring": {**_RING, "ring_depth_mm": 2},
    "ridge": {**_RING, "ring_depth_mm": -2, "held_edges": "none"},
    "steep": {"profile_mm": [[14, 5], [19, 0], [24, 5]], "slits": 3},
    "surround": {"profile_mm": [[0, 6], [5, 5], [9, 0], *_ROLL]},
}


def study(diaphragm, size_mm=1.5, **geometry):
    """Sections of settings, for a diaphragm by its name or by its keys."""
    keys = DIAPHRAGMS[diaphragm] if isinstance(diaphragm, str) else diaphragm
    usual = {"chamber_depth_mm": 0.4, "plug_length_mm": 28, "exit_diameter_mm": 25.4}
    return {
        "geometry": {"layout": "annular", "compression_ratio": 8, **usual, **keys, **geometry},
        "mesh": {"size_mm": size_mm},
    }
