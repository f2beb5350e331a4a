"""Errors in dB as residuals, with a weight that favours the worst frequency."""

import numpy as np

from ppipe.arrays import Reals


def favour_worst(errors: Reals, weight: float) -> tuple[Reals, Reals]:
    """Residuals whose 2-norm is the errors' norm of order 2 + 2·weight, and their Jacobian.

    Weight 0 is least squares, and a large one tends to the largest error alone.
    """
    largest = abs(errors).max()
    if weight == 0 or largest == 0:
        return errors, np.eye(len(errors))
    norm = largest * np.linalg.norm(errors / largest, 2 + 2 * weight)
    emphasis = abs(errors / norm) ** weight
    values = errors * emphasis
    through_norm = weight * np.outer(values, values * emphasis) / norm**2
    return values, (1 + weight) * np.diag(emphasis) - through_norm
