"""What a design is held to, whatever its shape."""

from ppipe.acoustics.ports import Readings
from ppipe.acoustics.solution import Solution
from ppipe.arrays import Reals
from ppipe.config.settings import Settings
from ppipe.design.cut_scenarios import CutScenarios
from ppipe.design.objectives.base import Objective
from ppipe.design.scenarios import NOMINAL, Scenario, all_at_once, one_at_a_time
from ppipe.geometry.level_set import baseline_level_set
from ppipe.geometry.wedge import Wedge
from ppipe.study.designs.base import Design
from ppipe.study.geometry import limits_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.scenarios import tolerances_of
from ppipe.study.shaping import is_smooth
from ppipe.study.solver import helmholtz_of, method_of

# The norm's orders by round: a low one has fewer local optima, and a high one sees the worst alone.
_TARGET_ORDERS, _SMOOTH_ORDERS = (3.0, 8.0, 24.0), (8.0, 8.0, 16.0)


def scenarios_of(settings: Settings, design: Design, inputs: StudyInputs) -> list[Scenario]:
    if not (design.robust and settings.objective.robust):
        return [NOMINAL]
    tolerances = tolerances_of(settings, bool(inputs.motion))
    if is_smooth(settings, design) and (corners := all_at_once(tolerances)):
        return [NOMINAL, *corners]
    return one_at_a_time(tolerances)


def orders_of(settings: Settings, design: Design) -> tuple[float, ...]:
    if is_smooth(settings, design):
        return _SMOOTH_ORDERS
    weight = settings.objective.worst_weight
    return _TARGET_ORDERS if weight is None else (2 + 2 * weight,) * len(_TARGET_ORDERS)


def baseline_readings(
    settings: Settings,
    wedge: Wedge,
    objective: Objective,
    inputs: StudyInputs,
    frequencies: Reals,
    lossy: bool,
) -> Readings:
    """An objective that holds the baseline's level gets it from the refined mesh, as reported."""
    method = method_of(settings).for_checks()
    helmholtz = helmholtz_of(settings, wedge, lossy, inputs.motion, method)
    scenarios = CutScenarios(wedge, helmholtz, settings.mesh.max_refined_cells)
    phi, refines = baseline_level_set(wedge, limits_of(settings)), objective.holds_baseline_level
    cavity = scenarios.refine(phi) if refines and scenarios.refined_cells else helmholtz.cavity(phi)
    rig = objective.rig(cavity.air, NOMINAL.stiffness)
    return Solution.with_rig(cavity, rig, frequencies).readings
