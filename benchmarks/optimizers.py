"""The optimizers by evaluations and seconds to a 1 dB design."""

import numpy as np

from benchmarks.setting import paper_problem, publish
from ppipe.design.optimize import METHODS, Outcome, optimize

_BUDGET, _GOAL_DB = 80, 1.0


def _row(name: str, outcome: Outcome, start: float) -> list[object]:
    trials = outcome.run.trials
    reached = [i for i, t in enumerate(trials) if t.accepted and t.deviation_db <= _GOAL_DB]
    end = outcome.run.last_accepted
    return [
        name,
        reached[0] + 1 if reached else "not reached",
        f"{trials[reached[0]].elapsed:.0f}" if reached else "–",
        f"{end.objective / start:.4f}",
        f"{end.deviation_db:.2f}",
        f"{trials[-1].elapsed:.0f}",
    ]


def main() -> None:
    problem = paper_problem()[1]
    start = problem.evaluate(np.zeros(problem.count)).value
    rows = [_row(f"`{name}`", optimize(problem, name, _BUDGET, 0), start) for name in METHODS]

    heading = [
        "Method",
        "Evaluations to 1 dB",
        "Seconds to 1 dB",
        "Objective at the end, over start",
    ]
    publish("optimizers", [[*heading, "dB at the end", "Seconds in all"], *rows])
