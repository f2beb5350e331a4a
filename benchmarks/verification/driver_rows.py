"""The rows on whole drivers."""

from benchmarks.verification import driver44, reasons
from benchmarks.verification.shapes import SHAPES, Case
from benchmarks.verification.table import Figure, Row

_LIMIT_DB = 0.15


def body_fitted_model():
    band = driver44.stored("driver44")["frequency_hz"]
    for diaphragm in ("rigid", "titanium"):
        level, impedance = driver44.body_fitted(band, diaphragm)
        decibels, share = driver44.tube_errors(level[:, 0], impedance, diaphragm)
        figures = Figure(decibels, 0.03, " dB"), Figure(share, 1e-4)
        yield Row(
            f"44 mm driver, {diaphragm}: level, impedance",
            "`driver44.csv`",
            *figures,
            why=reasons.JUDGE,
        )
    sweep = driver44.body_fitted(driver44.stored("horn44")["frequency_hz"], on_horn=True)
    error = Figure(driver44.horn_error(sweep.level), 0.03, " dB")
    yield Row("The same on a horn, from 0° to 60°", "`horn44.csv`", error, why=reasons.JUDGE)


def whole_drivers():
    band, against = driver44.stored("driver44")["frequency_hz"], "`driver44.csv`"
    reference = {"geometry": driver44.GEOMETRY, "motor": {"rear_volume_cm3": 0}}
    titanium = {"material": "titanium", "thickness_um": 30}
    for name, diaphragm in (("rigid", {}), ("titanium", titanium)):
        case = Case(reference | {"diaphragm": diaphragm, "mesh": {"size_mm": 0.25}})
        response = case.response(case.baseline, band)
        decibels, share = driver44.tube_errors(response.level, response.impedance, name)
        figures = Figure(decibels, _LIMIT_DB, " dB"), Figure(100 * share, 1, " %")
        yield Row(
            f"44 mm driver, {name}, 0.25 mm mesh: level, impedance",
            against,
            *figures,
            why=reasons.LEVEL,
        )


def shapes():
    for name, sections in SHAPES.items():
        case, against = Case(sections), "the body-fitted model"
        errors = case.error(case.baseline), case.optimized_error()
        figures = (Figure(error, _LIMIT_DB, " dB") for error in errors)
        yield Row(
            f"{name.capitalize()}: baseline, spline rings", against, *figures, why=reasons.LEVEL
        )
        if "diaphragm" not in sections:
            error = Figure(case.lumped_error(), 0.02, " dB")
            yield Row(
                "Its level at 20 Hz", "the flow of its swept area", error, why=reasons.NEGLIGIBLE
            )
