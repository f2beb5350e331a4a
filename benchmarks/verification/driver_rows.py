"""The rows on whole drivers."""

from benchmarks.verification import driver44
from benchmarks.verification.table import Figure, Row


def body_fitted_model():
    band = driver44.stored("driver44")["frequency_hz"]
    for diaphragm in ("rigid", "titanium"):
        level, impedance = driver44.body_fitted(band, diaphragm)
        decibels, share = driver44.tube_errors(level[:, 0], impedance, diaphragm)
        figures = Figure(decibels, 0.03, " dB"), Figure(share, 1e-4)
        yield Row(f"44 mm driver, {diaphragm}: level, impedance", "`driver44.csv`", *figures)
    sweep = driver44.body_fitted(driver44.stored("horn44")["frequency_hz"], on_horn=True)
    error = Figure(driver44.horn_error(sweep.level), 0.03, " dB")
    yield Row("The same on a horn, from 0° to 60°", "`horn44.csv`", error)
