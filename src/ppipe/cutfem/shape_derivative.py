"""The shape derivative of one cut cell, written out plainly: the paper's equation 7.9.

This is the definition. `sensitivity` computes the same from moments, far faster, and is tested
against it. Raising φ at a vertex by its hat function w moves the wall along its normal n, which
points into the solid, at the speed −w/|∇φ|.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ppipe.arrays import Complexes, Reals
from ppipe.cutfem.moments import simplex_rule
from ppipe.cutfem.monomials import BASIS_OF_PAIR


class Terms(NamedTuple):
    """Of the change in qᵀ·A·p, each by φ at the cell's four vertices."""

    air: Complexes  # the wall sweeps air in or out
    shift: Complexes  # the wall moves to where the fields differ
    turn: Complexes  # the wall's normal turns, and with it the tangential gradients
    edges: Complexes  # the wall's edges slide along the cell's faces


def shape_derivative(
    corners: Reals, phi: Reals, q: Complexes, p: Complexes, coefficients: Complexes
) -> Terms:
    """`q` and `p` are Bernstein coefficients; `coefficients` weigh K, M, K_w and M_w."""
    stiffness, mass, viscous, thermal = coefficients
    hats = np.linalg.inv(np.column_stack([np.ones(4), corners]))[1:].T  # ∇w (vertices, 3)
    steepness = np.linalg.norm(phi @ hats)
    normal = phi @ hats / steepness
    tangential = np.eye(3) - np.outer(normal, normal)
    fields = [field[BASIS_OF_PAIR] for field in (q, p)]  # each is wᵀ·field·w
    q_bend, p_bend = (2 * hats.T @ field @ hats @ normal for field in fields)  # ∂n∇

    def at(w: Reals) -> list[Complexes]:
        """q, ∇q, p and ∇p."""
        return [part for f in fields for part in (w @ f @ w, 2 * w @ f @ hats)]

    def wall_density(w: Reals) -> complex:
        q, dq, p, dp = at(w)
        return complex(viscous * dq @ tangential @ dp + thermal * q * p)

    air, shift, turn, edges = np.zeros((4, 4), complex)
    polygon = _wall_polygon(corners, phi, normal)
    for triangle in ([0, i, i + 1] for i in range(1, len(polygon) - 1)):
        a, b, c = polygon[triangle] @ corners
        area = np.linalg.norm(np.cross(b - a, c - a)) / 2
        for point, weight in zip(*simplex_rule(3), strict=True):
            w = point @ polygon[triangle]
            (q, dq, p, dp), speed = at(w), -w / steepness
            air += area * weight * speed * (stiffness * dq @ dp + mass * q * p)
            along_normal = viscous * (q_bend @ tangential @ dp + dq @ tangential @ p_bend)
            along_normal += thermal * (q * dp + p * dq) @ normal
            shift += area * weight * speed * along_normal
            turning = hats @ tangential / steepness
            turn -= area * weight * viscous * turning @ (dq * (dp @ normal) + dp * (dq @ normal))

    for ends in np.stack([polygon, np.roll(polygon, -1, axis=0)], axis=1):
        along = (ends[1] - ends[0]) @ corners
        face = hats[ends.sum(axis=0).argmin()]  # square to the face that this edge lies in
        # Outward in the wall, for a unit speed along n; and times the edge's length.
        sliding = -(face @ normal) / (face @ np.cross(along, normal)) * (along @ along)
        for point, weight in zip(*simplex_rule(2), strict=True):
            w = point @ ends
            edges += weight * sliding * (-w / steepness) * wall_density(w)
    return Terms(air, shift, turn, edges)


def _wall_polygon(corners: Reals, phi: Reals, normal: Reals) -> Reals:
    """Its vertices as hat functions' values, anticlockwise about the normal."""
    crossed = [(i, j) for i, j in combinations(range(4), 2) if phi[i] * phi[j] < 0]
    unit = np.eye(4)
    polygon = np.array(
        [(phi[j] * unit[i] - phi[i] * unit[j]) / (phi[j] - phi[i]) for i, j in crossed]
    )
    spokes = (polygon - polygon.mean(axis=0)) @ corners
    angles = np.arctan2(np.cross(spokes[0], spokes) @ normal, spokes @ spokes[0])
    return np.asarray(polygon[np.argsort(angles)])
