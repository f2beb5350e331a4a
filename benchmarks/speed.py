"""One design iteration beside ngsxfem's, on the same mesh, level set and frequencies."""

import numpy as np

from benchmarks.peer import SOLVERS, Peer
from benchmarks.setting import paper_problem, publish, timed
from ppipe.arrays import Reals
from ppipe.design.optimize import optimize
from ppipe.design.problem import DesignProblem
from ppipe.linalg.cholesky import Cholesky
from ppipe.units import level_db

_AGREEMENT_DB = 0.01
_REPEATS = 7


def main() -> None:
    wedge, problem = paper_problem()
    peer = Peer(wedge, problem.shape.scenarios.helmholtz.air)
    designs = {
        "Baseline": np.zeros(problem.count),
        "Optimized": optimize(problem, "gauss_newton", budget=40, tolerance=0).run.best,
    }
    peer.solver = _fastest_solver(peer, problem)
    columns = [_compare(problem, peer, variables) for variables in designs.values()]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    publish("speed", [["", *designs], *rows])


def _fastest_solver(peer: Peer, problem: DesignProblem) -> str:
    phi, seconds = problem.shape.design(np.zeros(problem.count)).phi, {}
    for peer.solver in SOLVERS:
        try:
            one, four = (
                timed(lambda n=n: peer.response(phi, problem.frequencies[:n]))[0] for n in (1, 4)
            )
        except RuntimeError as error:
            print(f"ngsxfem cannot use {peer.solver}: {error}")
            continue
        seconds[peer.solver] = one + (four - one) / 3 * (len(problem.frequencies) - 1)
        print(f"ngsxfem with {peer.solver}: about {seconds[peer.solver]:.0f} s", flush=True)
    return min(seconds, key=seconds.__getitem__)


def _compare(problem: DesignProblem, peer: Peer, variables: Reals) -> dict[str, str]:
    phi = problem.shape.design(variables).phi
    peer_seconds, peer_pressure = timed(lambda: peer.response(phi, problem.frequencies))
    value_seconds, fast = timed(lambda: problem.evaluate(variables), _REPEATS)
    gap = abs(level_db(fast.solutions[0].readings.pressure / peer_pressure)).max()
    if not gap < _AGREEMENT_DB:
        raise SystemExit(f"ppipe and ngsxfem differ by {gap:.3f} dB, so no time is reported.")

    seconds = timed(lambda: problem.evaluate(variables).gradient, _REPEATS)[0]
    with_jacobian = timed(lambda: problem.evaluate(variables).jacobian.dense(), _REPEATS)[0]
    pencil, solution = fast.solutions[0].cavity.pencil, fast.solutions[0]
    upper = pencil.upper(abs(solution.systems.coefficients[0]))
    floor = timed(lambda: Cholesky(upper, solution.cavity.domain.fronts), _REPEATS)[0]

    return {
        "Unknowns; basis vectors": f"{pencil.size:,}; {len(solution.fields.basis)}",
        f"ngsxfem with `{peer.solver}`, value only": f"{peer_seconds:.1f} s",
        "ppipe, value and gradient": f"{seconds:.2f} s",
        "**Ratio**": f"**{peer_seconds / seconds:.0f}**",
        "Largest difference between the two": f"{gap:.4f} dB",
        "ppipe, value only": f"{value_seconds:.2f} s",
        "ppipe, value and whole Jacobian": f"{with_jacobian:.2f} s",
        "One bare factorization; ppipe over that": f"{floor:.2f} s; {seconds / floor:.1f}",
    }
