"""A short step of the wall φ = 0 along its own normal, on a mesh that moves too."""

import numpy as np
from scipy import sparse

from ppipe.arrays import Indices, Reals
from ppipe.geometry.wall_density import wall_density
from ppipe.geometry.wedge import Region, Wedge, signed_volumes

# Of a node's whole neighbourhood, beside that of a wall through the node. It is small so that the
# wall decides, and not zero so that the step stays smooth where the wall leaves a node's cells.
_FAR_WEIGHT = 0.02


class OffsetStep:
    """The wall moves `distance` into the air while the nodes go from `start` to `end`.

    That takes a rise of distance·|∇φ| + ∇φ·(end − start) on the wall. Each node rises by the mean
    of this over the wall around it, weighted so that the wall sweeps its area times `distance`,
    however steep or flat φ is. Away from the wall the mean passes into that over the node's cells.
    """

    def __init__(self, wedge: Wedge, start: Reals, end: Reals, distance: float) -> None:
        self._distance, self._wedge, self._free = distance, wedge, ~wedge.held_nodes
        self._cells = cells = wedge.tetrahedra[wedge.region == Region.DESIGN]
        self._owners = wedge.independent[cells]
        edges = np.linalg.inv(start[cells[:, 1:]] - start[cells[:, :1]]).transpose(0, 2, 1)
        self._hats = np.concatenate([-edges.sum(axis=1, keepdims=True), edges], axis=1)  # ∇λ_j
        self._carried = (end - start)[cells] @ self._hats.transpose(0, 2, 1)  # (cells, i, j)
        self._volume = abs(signed_volumes(start, cells))[:, None]
        self._share = self._volume / self._sum(self._volume)[self._owners]
        steepest = np.linalg.norm(self._hats, axis=2).max(axis=1, keepdims=True)
        self._far = _FAR_WEIGHT / 4 * self._sum(self._volume * steepest) + 1e-300

        count = len(start)
        keys = count * self._owners[:, :, None].astype(np.int64) + cells[:, None, :]
        entries, self._slots = np.unique(keys.ravel(), return_inverse=True)
        self._pattern = entries % count, np.searchsorted(entries, count * np.arange(count + 1))

    def __call__(self, phi: Reals) -> tuple[Reals, sparse.csr_array]:
        """φ after the step, and its derivative by φ before."""
        values, owners = phi[self._cells], self._owners
        gradient = np.einsum("nj,njx->nx", values - values[:, :1], self._hats)
        slope = np.linalg.norm(gradient, axis=1, keepdims=True)
        d_slope = np.einsum("njx,nx->nj", self._hats, gradient / np.maximum(slope, 1e-300))
        wanted = self._distance * slope + np.einsum("nij,nj->ni", self._carried, values)

        cut = np.flatnonzero((values < 0).sum(axis=1) % 4)
        density, d_density = wall_density(values[cut])
        on_wall = np.zeros_like(values)
        on_wall[cut] = self._volume[cut] * density
        # The density scales as 1/φ. Times the mean slope, it compares with a fixed weight.
        steepness = self._sum(self._share * slope)[owners]
        weights = steepness * on_wall + self._far[owners] * self._share
        total = np.maximum(self._sum(weights), 1e-300)
        rise = self._sum(weights * wanted) / total

        excess = wanted - rise[owners]
        by_slope = self._distance * weights + self._sum(on_wall * excess)[owners] * self._share
        local = weights[:, :, None] * self._carried + by_slope[:, :, None] * d_slope[:, None]
        local[cut] += (steepness[cut] * excess[cut] * self._volume[cut])[:, :, None] * d_density
        local *= (self._free / total)[owners][:, :, None]
        shape = (len(phi), len(phi))
        d_rise = sparse.csr_array((np.bincount(self._slots, local.ravel()), *self._pattern), shape)
        derivative = sparse.eye_array(len(phi), format="csr") + d_rise
        return self._wedge.tied(phi + self._free * rise), derivative[self._wedge.independent]

    def _sum(self, per_vertex: Reals) -> Reals:
        """Values at the cells' vertices (cells, 4), added up at the independent nodes."""
        owners: Indices = self._owners
        spread = np.broadcast_to(per_vertex, owners.shape)
        return np.asarray(np.bincount(owners.ravel(), spread.ravel(), len(self._free)), float)
