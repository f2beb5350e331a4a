"""Now and then, look at what an optimizer cannot see, and change its problem to match.

It would otherwise hide resonances between its frequencies, and learn the mesh's error.
"""

from dataclasses import dataclass, replace

import numpy as np

from ppipe.acoustics.band import FIRST_STEPS, first_look, search_band
from ppipe.acoustics.reduced_plug import ReducedPlug
from ppipe.acoustics.solution import Solution
from ppipe.arrays import Reals
from ppipe.design.as_built import LARGEST_CORRECTION_DB
from ppipe.design.problem import DesignProblem, Evaluation
from ppipe.design.scenarios import NOMINAL

_ROUND_LENGTHS = (12, 14, 14, 20)  # evaluations; the last one repeats
_CLOSEST = 1e-3  # a frequency this near to another adds nothing
_HIDDEN_SHARE = 0.01  # of the largest error: a peak that stands out less is not hidden
_MOST_ADDED = 24


def first_frequencies(asked: Reals) -> Reals:
    """Those asked for if they are many, and otherwise enough to see most resonances."""
    return asked if len(asked) > FIRST_STEPS else first_look(asked[0], asked[-1])


@dataclass(frozen=True)
class Reviewer:
    orders: tuple[float, ...]  # of the norm, by round; the last one repeats

    def round_length(self, reviews: int) -> int:
        return _ROUND_LENGTHS[min(reviews, len(_ROUND_LENGTHS) - 1)]

    def has_more(self, reviews: int) -> bool:
        """Whether a run that has converged after so many reviews must still go on."""
        return reviews < max(len(self.orders) - 1, 2)

    def revised(
        self, problem: DesignProblem, lessons: dict[str, Reals], reviews: int
    ) -> DesignProblem:
        order = self.orders[min(reviews, len(self.orders) - 1)]
        if not lessons:
            return replace(problem, order=order)
        workshop = replace(problem.workshop, fitted_to=lessons["phi"])
        problem = replace(problem, frequencies=lessons["frequencies"], mesh_gains=lessons["gains"])
        return replace(problem, order=order, workshop=workshop)

    def lessons(self, evaluation: Evaluation) -> dict[str, Reals]:
        frequencies = evaluation.problem.frequencies
        gains_db = _mesh_error_db(evaluation)
        every = np.union1d(frequencies, _hidden_peaks(evaluation, gains_db))
        gains = 10 ** (np.interp(every, frequencies, gains_db) / 20)
        return {"frequencies": every, "gains": gains, "phi": evaluation.phi}


def _mesh_error_db(evaluation: Evaluation) -> Reals:
    problem = evaluation.problem
    if not problem.workshop.refined_cells:
        return np.zeros(len(problem.frequencies))
    cavity, error_db = problem.workshop.refine(evaluation.phi), problem.objective.error_db
    systems = problem.rig(NOMINAL).systems(cavity.air, cavity.ports, problem.frequencies)
    finer = Solution.of(cavity, problem.frequencies, systems).readings
    change = error_db(finer) - error_db(evaluation.solutions[0].readings)
    return change.clip(-LARGEST_CORRECTION_DB, LARGEST_CORRECTION_DB)


def _hidden_peaks(evaluation: Evaluation, gains_db: Reals) -> Reals:
    """Where, in any scenario, the error is larger than the frequencies on both sides show."""
    problem, known = evaluation.problem, evaluation.problem.frequencies
    found = []
    for scenario, solution in zip(problem.scenarios, evaluation.solutions, strict=True):
        plug, rig = ReducedPlug.of(solution.cavity), problem.rig(scenario)
        band = search_band(plug, rig, known, problem.objective.error_db)
        peaks, seen = band.frequencies[band.peaks], problem.objective.error_db(solution.readings)
        size = abs(band.error_db[band.peaks] + np.interp(peaks, known, gains_db))
        after, seen = np.searchsorted(known, peaks).clip(1), abs(seen + gains_db)
        found.append([peaks, size, size - np.maximum(seen[after - 1], seen[after])])
    peaks, size, hidden = np.hstack(found)
    matters = (hidden > _HIDDEN_SHARE * size.max()) & (size > size.max() / 2)
    added: list[float] = []
    for peak in peaks[matters][np.argsort(-size[matters])]:
        if abs(np.append(known, added) / peak - 1).min() > _CLOSEST and len(added) < _MOST_ADDED:
            added.append(peak)
    return np.array(added)
