"""What the paper's tracking design becomes under each reading of its target."""

from benchmarks.setting import paper_problem, publish
from ppipe.config.settings import Settings
from ppipe.design.optimize import optimize
from ppipe.study.bands import evaluation_frequencies
from ppipe.study.target import target_of

_READINGS = (("exit", "fitted"), ("exit", "geometric"), ("slit", "fitted"), ("slit", "geometric"))
_BUDGET = 40


def main() -> None:
    rows: list[list[object]] = []
    for ratio, delay in _READINGS:
        changes = {"target": {"ratio": ratio, "delay": delay}}
        settings, (wedge, problem) = Settings(**changes), paper_problem(**changes)
        phi = problem.shape.design(optimize(problem, "gauss_newton", _BUDGET, 0).run.best).phi
        band = evaluation_frequencies(settings)
        pressure = problem.shape.scenarios.helmholtz.solve(phi, band).readings.pressure
        target = target_of(settings, wedge.layout.driver)
        error, length = target.error_db(band, pressure), target.fitted_delay(band, pressure)
        figures = [f"{1e3 * length:.1f}", f"{abs(error).max():.2f}", f"{error.mean():+.2f}"]
        rows.append([f"`{ratio}` ({target.ratio:.3g})", f"`{delay}`", *figures])
    heading = ["`target.ratio`", "`target.delay`", "L, mm", "Largest deviation, dB", "Mean, dB"]
    publish("readings", [heading, *rows], "findings.md")
