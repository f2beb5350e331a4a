"""Between rounds, look at what an optimizer cannot see, and change its problem to match.

It would otherwise hide resonances between its frequencies, and learn the mesh's error.
"""

from dataclasses import replace

import numpy as np

from ppipe.acoustics.band import FIRST_STEPS, first_look, search_band
from ppipe.acoustics.reduced_plug import ReducedPlug
from ppipe.acoustics.solution import Solution
from ppipe.arrays import Reals
from ppipe.design.as_built import LARGEST_CORRECTION_DB
from ppipe.design.problem import DesignProblem, Evaluation
from ppipe.design.scenarios import NOMINAL
from ppipe.units import level_db

_CLOSEST = 1e-3  # a frequency this near to another adds nothing
_HIDDEN_SHARE = 0.01  # of the largest error: a peak that stands out less is not hidden
# A run may end with an error that exceeds what its frequencies show by the larger of these: what
# the mesh errs by, and a share that would not be worth another round.
_UNSEEN_DB, _UNSEEN_SHARE = 0.02, 0.05
_MOST_ADDED = 24  # frequencies a review, so that evaluations stay quick


def first_frequencies(asked: Reals) -> Reals:
    """The first round's frequencies: those asked for if many, or enough to see most resonances."""
    return asked if len(asked) > FIRST_STEPS else first_look(asked[0], asked[-1])


def review(evaluation: Evaluation) -> dict[str, Reals]:
    """The frequencies for the next round, and the finer mesh's gains at them."""
    frequencies, gains_db = evaluation.problem.frequencies, _mesh_error_db(evaluation)
    every = np.union1d(frequencies, _hidden_peaks(evaluation, gains_db))
    return {"frequencies": every, "gains": 10 ** (np.interp(every, frequencies, gains_db) / 20)}


def revised(problem: DesignProblem, found: dict[str, Reals]) -> DesignProblem:
    if "gains" not in found:
        return problem
    return replace(problem, frequencies=found["frequencies"], mesh_gains=found["gains"])


def hides_a_peak(seen: Evaluation) -> bool:
    """Whether the last round, too, has moved a resonance between two frequencies."""
    known = seen.problem.frequencies
    gains = np.broadcast_to(seen.problem.mesh_gains, known.shape)
    every = np.union1d(known, _hidden_peaks(seen, level_db(gains)))
    if len(every) == len(known):
        return False
    whole = revised(seen.problem, {"frequencies": every, "gains": np.interp(every, known, gains)})
    unseen = whole.evaluate(seen.variables).deviation_db - seen.deviation_db
    return unseen > max(_UNSEEN_DB, _UNSEEN_SHARE * seen.deviation_db)


def _mesh_error_db(evaluation: Evaluation) -> Reals:
    problem, own = evaluation.problem, evaluation.solutions[0].readings
    if (cavity := evaluation.design.refined()) is None:
        return np.zeros(len(problem.frequencies))
    rig, error_db = (
        problem.objective.rig(cavity.air, NOMINAL.stiffness),
        problem.objective.error_near(own),
    )
    change = error_db(Solution.with_rig(cavity, rig, problem.frequencies).readings) - error_db(own)
    return change.clip(-LARGEST_CORRECTION_DB, LARGEST_CORRECTION_DB)


def _hidden_peaks(evaluation: Evaluation, gains_db: Reals) -> Reals:
    """The frequencies at which, in any scenario, the error is larger than its neighbours show."""
    objective, known, found = evaluation.problem.objective, evaluation.problem.frequencies, []
    for scenario, solution in zip(evaluation.problem.scenarios, evaluation.solutions, strict=True):
        plug, error_db = ReducedPlug.of(solution.cavity), objective.error_near(solution.readings)
        band = search_band(plug, objective.rig(plug.air, scenario.stiffness), known, error_db)
        peaks, seen = band.frequencies[band.peaks], error_db(solution.readings)
        size = abs(band.error_db[band.peaks] + np.interp(peaks, known, gains_db))
        after, seen = np.searchsorted(known, peaks).clip(1), abs(seen + gains_db)
        found.append([peaks, size, size - np.maximum(seen[after - 1], seen[after])])
    peaks, size, hidden = np.hstack(found)
    matters = (hidden > _HIDDEN_SHARE * size.max()) & (size > size.max() / 2)  # lower: no weight
    added: list[float] = []
    for peak in peaks[matters][np.argsort(-size[matters])]:
        if abs(np.append(known, added) / peak - 1).min() > _CLOSEST and len(added) < _MOST_ADDED:
            added.append(peak)
    return np.array(added)
