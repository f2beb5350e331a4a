"""The exact derivatives against central differences."""

import numpy as np

from benchmarks.verification.plugs import BAND, largest_relative, rough_design, solver
from ppipe.acoustics.ports import DIAPHRAGM, OUTLET
from ppipe.config.settings import Settings
from ppipe.geometry.level_set import usable_level_set
from ppipe.study.problems import named_problem

# A derivative errs like the sweep's residual, so the default would hide errors below that.
TIGHT = {"tolerance": 1e-10}
_PAIRS = ((OUTLET, DIAPHRAGM), (DIAPHRAGM, DIAPHRAGM), (OUTLET, OUTLET))


def shape_derivative_error(wedge, seed, walls="paper", nodes=True):
    """The largest relative error over ports and frequencies, as φ changes at `nodes`."""
    helmholtz, frequencies = solver(wedge, solver=TIGHT, losses={"walls": walls}), BAND[::17]
    phi = usable_level_set(wedge, rough_design(wedge, seed))
    # In proportion to φ, so that no node changes its side.
    step = 1e-4 * nodes * abs(phi) * np.random.default_rng(seed).uniform(-0.5, 1, len(phi))
    ahead, behind = (helmholtz.solve(phi + s, frequencies).ports.impedance for s in (step, -step))
    derivatives = helmholtz.solve(phi, frequencies).derivatives(_PAIRS)
    return max(
        largest_relative(step @ derivative, (ahead - behind)[:, row, column] / 2)
        for derivative, (row, column) in zip(derivatives, _PAIRS, strict=True)
    )


def problem(wedge, design, lossy=True, **sections):
    air = {} if lossy else {"kinematic_viscosity_m2_per_s": 0}
    return named_problem(Settings(air=air, solver=TIGHT, **sections), wedge, design, {})
