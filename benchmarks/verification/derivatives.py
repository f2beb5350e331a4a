"""The exact derivatives against central differences."""

import numpy as np

from benchmarks.verification.plugs import BAND, largest_relative, rough_design, solver
from ppipe.acoustics.ports import EXIT, OUTLET, PISTON
from ppipe.config.settings import Settings
from ppipe.geometry.level_set import usable_level_set
from ppipe.study.designs import design_named
from ppipe.study.inputs import StudyInputs
from ppipe.study.tasks import task_of

# A derivative errs like the sweep's residual, so the default would hide errors below that.
TIGHT = {"tolerance": 1e-10}
_READ = ((OUTLET, 0), (PISTON, 0), (EXIT, 1))  # a port, and one of its shapes


def shape_derivative_error(wedge, seed, walls="paper", nodes=True):
    """The largest relative error over ports and frequencies, as φ changes at `nodes`."""
    helmholtz, frequencies = solver(wedge, solver=TIGHT, losses={"walls": walls}), BAND[::17]
    phi = usable_level_set(wedge, rough_design(wedge, seed))
    # In proportion to φ, so that no node changes its side.
    step = 1e-4 * nodes * abs(phi) * np.random.default_rng(seed).uniform(-0.5, 1, len(phi))
    step = wedge.tied(step)
    ahead, behind = (helmholtz.solve(phi + s, frequencies).readings.values for s in (step, -step))
    solution, errors = helmholtz.solve(phi, frequencies), []
    for port, shape in _READ:
        load, weights = helmholtz.ports.run(port).start + shape, np.zeros_like(ahead)
        weights[:, load] = 1
        columns, spread = solution.derivative(weights)
        errors.append(largest_relative(step @ columns @ spread, (ahead - behind)[:, load] / 2))
    return np.max(errors)


def problem(wedge, design, lossy=True, **sections):
    air = {} if lossy else {"kinematic_viscosity_m2_per_s": 0}
    settings = Settings(air=air, solver=TIGHT, **sections)
    return task_of(settings, wedge, design_named(design), StudyInputs()).problem
