"""Uniform cubic B-splines from 0 to 1, which pass through their first and last coefficient."""

import numpy as np
from scipy.interpolate import BSpline

from ppipe.arrays import Reals

DEGREE = 3


def knots(count: int) -> Reals:
    return np.pad(np.linspace(0, 1, count - DEGREE + 1), DEGREE, "edge")


def greville(count: int) -> Reals:
    """The parameter to which each coefficient belongs. As coefficients, they give a line."""
    return np.convolve(knots(count)[1:-1], np.ones(DEGREE) / DEGREE, "valid")


def basis(count: int, parameters: Reals, derivative: int = 0) -> Reals:
    """Each basis function's values or derivatives, (parameters, coefficients)."""
    return np.asarray(BSpline(knots(count), np.eye(count), DEGREE)(parameters, derivative))
