"""The usual diaphragms, as points in (r, z). A new shape is one more function."""

import numpy as np

from ppipe.arrays import Reals

_POINTS = 257


def spherical_cap(radius: float, height: float) -> tuple[float, float]:
    """The half angle and the arc of a cap with this rim and this height."""
    half_angle = 2 * float(np.arctan(height / radius))
    return half_angle, radius * half_angle / float(np.sin(half_angle))


def convex_dome(radius: float, height: float) -> Reals:
    """Its rim is at z = 0. It is flat for a height of zero, and hollow for a negative one."""
    if not height:
        return np.array([[0.0, 0.0], [radius, 0.0]])
    half_angle, arc = spherical_cap(radius, height)
    polar = np.linspace(0, half_angle, _POINTS)
    return arc / half_angle * np.stack([np.sin(polar), np.cos(polar) - np.cos(half_angle)], -1)


def cone(radius: float, depth: float, cap_radius: float, cap_height: float) -> Reals:
    """A straight cone that opens toward the exit, from the edge of its dust cap."""
    return np.vstack([convex_dome(cap_radius, cap_height), [radius, depth]])


def v_ring(radius: float, inner_radius: float, depth: float, edge: float, tip: float) -> Reals:
    """Open toward the exit, or for a negative depth pointing at it, between two flat strips."""
    radii = [inner_radius, inner_radius + edge, tip, radius - edge, radius]
    return np.stack([radii, depth * np.array([1, 1, 0, 1, 1])], -1)
