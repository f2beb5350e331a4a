"""One sparse LU factorization for each system: the fast sweep's oracle and fallback."""

import numpy as np
from scipy.sparse.linalg import splu

from ppipe.arrays import Reals
from ppipe.linalg.pencil import FORMS, Pencil
from ppipe.linalg.projected import Projection
from ppipe.linalg.sweep import Solutions
from ppipe.linalg.systems import Loads, Systems

_LEAST_SHARE = 1e-13  # of the largest eigenvalue of the solutions' Gram matrix


class DirectSweep:
    def __init__(self, pencil: Pencil, loads: Loads) -> None:
        self._pencil, self._loads = pencil, loads
        self._solved: list[Reals] = []

    def reduced(self) -> tuple[Reals, Projection]:
        """An orthonormal basis of all solutions so far, and the systems' matrices on it."""
        fields = np.vstack(self._solved)
        fields /= np.linalg.norm(fields, axis=1, keepdims=True) + 1e-300
        shares, eigenvectors = np.linalg.eigh(fields @ fields.T)
        kept = shares > _LEAST_SHARE * shares[-1]
        basis = (eigenvectors[:, kept] / np.sqrt(shares[kept])).T[::-1] @ fields
        forms = np.array([basis @ (self._pencil.form(n) @ basis.T) for n in range(FORMS)])
        return basis, Projection(forms, self._loads.read(basis))

    def solve(self, systems: Systems) -> Solutions:
        """The coupling is solved for apart, by Woodbury's identity, so that it fills no factor."""
        count, width, sides = systems.sources.shape
        size, residual = self._pencil.size, 0.0
        loads = np.zeros((size, width), complex)
        loads[self._loads.unknowns] = self._loads.values
        basis = np.empty((count, sides, 2, size))
        for system, row in enumerate(systems.coefficients):
            matrix = self._pencil.combined(row).tocsc()
            # The unknowns are in dissection order, which pivoting off the diagonal would spoil.
            options = {"SymmetricMode": True}
            factor = splu(matrix, "NATURAL", diag_pivot_thresh=1e-4, options=options)
            fields = factor.solve(loads)
            fields += factor.solve(loads - matrix @ fields)
            feedback = np.eye(width) + systems.coupling_matrices[system] @ (loads.T @ fields)
            net = np.linalg.solve(feedback, systems.sources[system])
            solution, pushed = fields @ net, loads @ net
            misfit = np.linalg.norm(pushed - matrix @ solution, axis=0)
            residual = max(residual, (misfit / (np.linalg.norm(pushed, axis=0) + 1e-300)).max())
            basis[system] = np.stack([solution.real.T, solution.imag.T], axis=1)
        self._solved.append(flat := basis.reshape(-1, size))
        picks = np.kron(np.eye(count * sides), [1, 1j]).reshape(count, sides, -1).mT
        return Solutions(flat, picks, self._loads.read(flat).T @ picks, residual)
