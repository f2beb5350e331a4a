"""A horn that is given all around its axis, as the round one with the same areas."""

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.formats.horn_profile.wall import HornWall
from ppipe.formats.sketch.drawing import SketchError
from ppipe.units import MM_PER_M

_ROUND_ENOUGH = 0.005


def from_two_planes(z: Reals, radii: Reals) -> HornWall:
    """`radii` (stations, 2) are the half axes of an ellipse."""
    return HornWall(np.column_stack([np.sqrt(radii.prod(axis=1)), z]), _notes(z, radii))


def from_points_in_space(points: Reals, starts: Indices) -> HornWall:
    """Rows of z, x and y, in blocks that are either curves along the horn or rings around it."""
    first, second = points[:2, 1] + 1j * points[:2, 2]
    step = (second - first) * first.conjugate()
    in_rings = abs(step.imag) > 0.2 * abs(step.real) + abs(first) * abs(points[1, 0] - points[0, 0])
    if not (0 < len(starts) < len(points) - 1 and _are_even(starts, len(points))):
        # A spreadsheet lost the blank lines, or added some.
        rises = abs(np.diff(points[:, 0])) / (np.ptp(points[:, 0]) or 1)
        starts = 1 + np.flatnonzero(rises > (1e-6 if in_rings else 0.5))
    if not _are_even(starts, len(points)):
        raise SketchError(
            "its blocks differ in their number of rows, so it may be cut short. Export it again."
        )
    stations = np.stack(np.split(points, starts), axis=0 if in_rings else 1)
    z, across = stations[..., 0], stations[..., 1] + 1j * stations[..., 2]
    shares, radii = np.array([_shares(angles) for angles in np.angle(across)]), abs(across)
    middle = (shares * z).sum(axis=1)
    wall = np.column_stack([np.sqrt((shares * radii**2).sum(axis=1)), middle])
    return HornWall(wall, _notes(middle, radii))


def _are_even(starts: Indices, rows: int) -> bool:
    return not np.ptp(np.diff(starts, prepend=0, append=rows))


def _shares(angles: Reals) -> Reals:
    """Of the turn that each angle stands for. A half or a quarter of a horn stands for it all."""
    order = np.argsort(angles)
    gaps = np.diff(angles[order], append=angles[order[0]] + 2 * np.pi)
    gaps[gaps > 0.99 * np.pi] = 1e-9
    shares = np.empty_like(gaps)
    shares[order] = gaps + np.roll(gaps, 1)
    return shares / shares.sum()


def _notes(z: Reals, radii: Reals) -> list[str]:
    least, most = radii.min(axis=1), radii.max(axis=1)
    excess = (most - least) / np.maximum(least, 1e-9)
    if excess[worst := excess.argmax()] < _ROUND_ENOUGH:
        return []
    return [
        f"the horn is not round. At z = {z[worst] * MM_PER_M:.4g} mm its radius runs from "
        f"{least[worst] * MM_PER_M:.4g} to {most[worst] * MM_PER_M:.4g} mm, a difference of "
        f"{100 * excess[worst]:.3g} %. It is solved as the round horn with the same areas, so the "
        "polars are those of neither plane."
    ]
