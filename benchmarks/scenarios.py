"""What scenarios and a flexible dome add to an evaluation, on the same mesh and frequencies."""

from pathlib import Path

import numpy as np

import ppipe
from benchmarks.setting import publish, timed

_CONFIG = Path(__file__).parents[1] / "config"
_PLAIN = {"objective": {"robust": False}}
_RIGID = {"diaphragm": {"material": "rigid", "thickness_um": None}}
_ROWS = {
    "Five scenarios over one, `robust_annular`": ("robust_annular", _PLAIN, {}),
    "Five scenarios over one, `robust_radial`": ("robust_radial", _PLAIN, {}),
    "Flexible over rigid, `titanium44`, one scenario": ("titanium44", _PLAIN | _RIGID, _PLAIN),
    "Flexible over rigid, `titanium44`, robust": ("titanium44", _RIGID, {}),
    "Flexible over rigid, `titanium75`, robust": ("titanium75", _RIGID, {}),
}


def _seconds(study: str, changes: dict) -> float:
    """Of a value and its gradient, at the design after six evaluations."""
    model = ppipe.Model(_CONFIG / f"{study}.yaml", optimizer={"max_evaluations": 6}, **changes)
    task = model._task("system", lossy=True)
    run = task.run(model._settings).run
    seconds, gradient = timed(lambda: task.problem.evaluate(run.best, run.offset).gradient, 5)
    assert np.isfinite(gradient).all()
    return seconds


def main() -> None:
    rows = []
    for title, (study, *variants) in _ROWS.items():
        less, more = (_seconds(study, changes) for changes in variants)
        rows.append([title, f"{more:.2f} s", f"{less:.2f} s", f"{more / less:.1f}"])
    publish("scenarios", [["Value and gradient", "With", "Without", "Ratio"], *rows])
