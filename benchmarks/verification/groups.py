"""The table's groups of rows, in its order: a name for the command, a title, and the rows."""

from benchmarks.verification import driver_rows, horns, rows, shells, struts

GROUPS = {
    "measured": ("A measurement", rows.measured),
    "elements": ("Cut elements", rows.elements),
    "slivers": (
        "Slivers: condition number, the same with a unit diagonal, rms error",
        rows.slivers,
    ),
    "radial": ("The paper's plug", rows.radial_plug),
    "annular": ("Three annular slits", rows.annular_plug),
    "derivatives": ("Derivatives", rows.gradients),
    "body_fitted": ("The body-fitted model itself", driver_rows.body_fitted_model),
    "drivers": ("The whole driver", driver_rows.whole_drivers),
    "shapes": ("Each shape of diaphragm, with its motor", driver_rows.shapes),
    "shells": ("A flexible diaphragm", shells.shell_rows),
    "struts": ("Struts, in 3D", struts.strut_rows),
    "horns": ("A horn as a sound field", horns.horn_rows),
}
