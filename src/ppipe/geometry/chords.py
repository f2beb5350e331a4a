"""Let a level set be zero on the walls of a section's mesh, and nowhere else."""

from collections.abc import Callable

import numpy as np

from ppipe.arrays import Flags, Indices, Reals
from ppipe.geometry.labels import Region


def without_chords(
    points: Reals, triangles: Indices, region: Indices, on_wall: Callable[[Reals], Flags]
) -> tuple[Reals, Indices, Indices]:
    """Halve each edge within the design region that runs from wall to wall, and not along one."""
    sides = triangles[region == Region.DESIGN][:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
    edges, count = np.unique(np.sort(sides), axis=0, return_counts=True)
    edges = edges[(count == 2) & on_wall(points)[edges].all(axis=1)]
    chords = edges[~on_wall(points[edges].mean(axis=1))]
    for middle, (first, second) in enumerate(chords, len(points)):
        beside = np.isin(triangles, (first, second)).sum(axis=1) == 2
        halves = [
            np.where(triangles[beside] == end, middle, triangles[beside]) for end in (first, second)
        ]
        triangles = np.vstack([triangles[~beside], *halves])
        region = np.concatenate([region[~beside], region[beside], region[beside]])
    return np.vstack([points, points[chords].mean(axis=1)]), triangles, region
