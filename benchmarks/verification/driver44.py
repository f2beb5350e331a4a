"""The 44 mm driver with straight channels, and its stored reference solutions."""

from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.verification.foil import Material, elastic_foil, rigid_foil
from benchmarks.verification.outline import outline
from benchmarks.verification.plugs import wedge
from benchmarks.verification.whole_driver import WholeDriver
from ppipe.acoustics.air import Air
from ppipe.attached.motor import Motor

GEOMETRY = {
    "layout": "annular",
    "dome_half_angle_deg": 45,
    "dome_arc_mm": 24.4,
    "chamber_depth_mm": 0.4,
    "plug_length_mm": 24,
    "nose_radius_mm": 2,
    "exit_radius_mm": 12.7,
    "slit_radii_mm": (5.5, 12.4, 18.6),
    "slit_widths_mm": (0.7, 0.7, 0.8),
}
MOTOR = Motor(7.5, 6.3, 0.1e-3, 0.8e-3, 30e-6, 3, None, 2.83)
TITANIUM = Material(30e-6, 110e9, 4500, 0.34, 0.02)
HORN_FILE = Path(__file__).with_name("horn44_profile.csv")


def stored(name):
    """The columns of `driver44` or `horn44`, by their headings."""
    path = Path(__file__).with_name(f"{name}.csv")
    return np.genfromtxt(path, delimiter=",", names=True, skip_header=2, encoding="utf-8")


def tube_errors(level, impedance, diaphragm, rows=slice(None)):
    """The largest errors, in dB and relative, against the columns of `rigid` or `titanium`."""
    table = stored("driver44")[rows]
    expected = table[f"{diaphragm}_impedance_real"] + 1j * table[f"{diaphragm}_impedance_imag"]
    return abs(level - table[f"{diaphragm}_level_db"]).max(), abs(impedance / expected - 1).max()


def horn_error(polar_level, rows=slice(None)):
    """In dB, of levels (frequencies, angles) every 5°, down to 20 dB below the axis."""
    table = stored("horn44")[rows]
    expected = np.stack([table[f"level_{angle}_deg_db"] for angle in range(0, 61, 15)], axis=1)
    return abs(polar_level[:, :13:3] - expected)[expected > expected[:, :1] - 20].max()


@cache
def foil(diaphragm):
    angles = np.linspace(0, np.radians(GEOMETRY["dome_half_angle_deg"]), 400)
    radius = 1e-3 * GEOMETRY["dome_arc_mm"] / angles[-1]
    line = radius * np.stack([np.sin(angles), 1 - np.cos(angles)], axis=1)
    return rigid_foil(line) if diaphragm == "rigid" else elastic_foil(line, TITANIUM)


def body_fitted(frequencies, diaphragm="rigid", on_horn=False):
    mesh = wedge(0.7, **GEOMETRY)
    horn = None
    if on_horn:
        horn = 1e-3 * np.loadtxt(HORN_FILE, delimiter=",", skiprows=2, encoding="utf-8")[:, ::-1]
    air = outline(mesh, mesh.baseline, horn=horn)
    return WholeDriver(air, foil(diaphragm), MOTOR, Air(), frequencies.max()).sweep(frequencies)
