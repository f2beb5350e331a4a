"""`diaphragm.nc`: the diaphragm's modes in vacuum, and all the shapes in which it can move."""

from pathlib import Path

import xarray as xr

from ppipe.arrays import Reals
from ppipe.artifacts.netcdf import read_dataset
from ppipe.attached.motion import Motion

_SHAPES = "per unit amplitude: shape 0 moves the coil by 1 m, and the others have a mass of 1 kg"


def motion_dataset(motion: Motion, points: Reals, material: str) -> xr.Dataset:
    """`points` are the profile's (r, z) at the motion's arcs."""
    pairs = ("shape", "other_shape")
    modes = {"units": "Hz", "long_name": "in vacuum, with the coil held"}
    return xr.Dataset(
        {
            "mode_frequency": ("mode", motion.mode_frequencies, modes),
            "points": (("arc", "rz"), points, {"units": "m"}),
            "displacement": (
                ("shape", "arc", "rz"),
                motion.displacement,
                {"units": "m", "long_name": _SHAPES},
            ),
            "mass": (pairs, motion.mass, {"units": "kg"}),
            "stiffness": (pairs, motion.stiffness, {"units": "N/m"}),
            "swept_volume": ("shape", motion.swept, {"units": "m3"}),
            "loss_factor": ((), motion.loss_factor, {"units": "1"}),
            "foil_mass": ((), motion.foil_mass, {"units": "kg"}),
        },
        coords={"arc": ("arc", motion.arcs, {"units": "m"})},
        attrs={"material": material},
    )


def load_motion(path: Path) -> Motion:
    stored = read_dataset(path, "diaphragm")
    return Motion(
        arcs=stored["arc"].to_numpy(),
        displacement=stored["displacement"].to_numpy(),
        mass=stored["mass"].to_numpy(),
        stiffness=stored["stiffness"].to_numpy(),
        loss_factor=float(stored["loss_factor"]),
        swept=stored["swept_volume"].to_numpy(),
        mode_frequencies=stored["mode_frequency"].to_numpy(),
        foil_mass=float(stored["foil_mass"]),
    )
