"""The wall losses against a measurement: the input impedance of an open, narrow tube at 20 °C.

The peaks are those that Ernoult, Chabassier, Rodriguez and Humeau measured for "Full waveform
inversion for bore reconstruction of woodwind-like instruments" (Acta Acustica 5, 2021).
"""

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.sparse.linalg import splu
from skfem import MeshTri

from benchmarks.verification.boxes import cut, system_matrix
from benchmarks.verification.ducts import GHOST_PENALTY
from ppipe.acoustics.air import Air
from ppipe.cutfem.space import Space
from ppipe.geometry.revolve import revolve_section
from ppipe.geometry.wedge import signed_volumes

RADIUS, LENGTH = 1.95e-3, 0.436
PEAKS_HZ = np.array([184.8, 570, 956.9, 1345.3, 1735.2, 2123.5, 2514.5, 2904.2, 3293.8, 3684.9])
PEAKS_DB = np.array([21.3, 16.06, 14.01, 12.66, 11.72, 10.57, 9.98, 9.43, 8.49, 8.23])  # over ρc/S
_END_CORRECTION = 0.6133  # radii, of an unflanged pipe (Levine and Schwinger)


class NarrowTube:
    """A thin wedge of cut elements, as for an annular plug."""

    def __init__(self, air=Air(), along=60):  # noqa: B008 (it is frozen)
        # The wall cuts the outer cells near their edge, so the ends' faces are all but whole.
        section = MeshTri.init_tensor(
            np.linspace(0, 1.0001 * RADIUS, 3), np.linspace(0, LENGTH, along + 1)
        )
        regions = np.zeros(section.nelements, int)
        points, cells, *_ = revolve_section(section.p.T, section.t.T, regions, np.pi / 180)
        inverted = signed_volumes(points, cells) < 0
        cells[inverted] = cells[inverted][:, [1, 0, 2, 3]]
        space = Space(points, cells.astype(np.int64), np.ones(len(cells), bool))
        domain, self._pencil = cut(space, np.hypot(*points[:, :2].T) - RADIUS, GHOST_PENALTY)
        heights = points[space.vertices(space.boundary), 2]
        ends = (space.boundary.only(np.isclose(heights, z).all(axis=1)) for z in (0, LENGTH))
        self._air, self._loads = air, np.zeros((domain.size, 2), complex)
        for load, end in zip(self._loads.T, ends, strict=True):
            _, weights, values = space.face_quadrature(end)
            np.add.at(load, domain.unknowns[end.cell], np.einsum("nq,nqa->na", weights, values))

    def level(self, frequency):
        """The input impedance over ρc/S, in dB."""
        k, area = self._air.wavenumber(frequency), self._loads[:, 0].sum()
        fields = splu(system_matrix(self._pencil, self._air, frequency)).solve(self._loads)
        (near, across), (_, far) = 1j * k / area * self._loads.T @ fields
        radiation = (k * RADIUS) ** 2 / 4 + 1j * _END_CORRECTION * k * RADIUS
        return 20 * np.log10(abs(near - across**2 / (far + radiation)))

    def peak_errors(self):
        """Of each peak's frequency, relative, and of its height, in dB."""
        peaks = [
            minimize_scalar(
                lambda f: -self.level(f), bounds=(near - 40, near + 40), options={"xatol": 0.05}
            )
            for near in PEAKS_HZ
        ]
        found, depths = np.array([(peak.x, peak.fun) for peak in peaks]).T
        return found / PEAKS_HZ - 1, -depths - PEAKS_DB
