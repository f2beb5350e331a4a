"""A diaphragm cut into elements, with its supports."""

from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse.linalg import LinearOperator, SuperLU, eigsh, splu

from ppipe.arrays import Flags, Indices, Reals
from ppipe.attached.shell.diaphragm import Diaphragm
from ppipe.attached.shell.elements import (
    AXIAL,
    DEGREE,
    NODE_PLACES,
    PER_NODE,
    RADIAL,
    ROTATION,
    Strip,
    basis_at,
)

_ELEMENTS = (48, 600)  # the fewest and the most along a smooth foil
_ELEMENTS_PER_MODE = 1.5
_CYLINDER_ELEMENTS = 16  # even, so that a node lies in the coil's middle
_SAME_PLACE = 1e-5  # of the foil's length
_SAMPLES = 1500


class Structure:
    """Vectors hold the unknowns of every node, and are zero at the supports."""

    def __init__(self, diaphragm: Diaphragm, modes: int = 0, is_solid: bool = True) -> None:
        """The elements are fine enough for this many modes. Clamps stiffen only a solid foil."""
        self.profile = profile = diaphragm.profile
        self._ends = _element_ends(diaphragm, modes)
        self._arcs = _node_places(self._ends)
        points = profile.at(self._arcs)
        chains = [(diaphragm.foil, np.arange(len(points)))]
        for part in filter(None, (diaphragm.former, diaphragm.coil)):
            joint = len(points) - 1 if chains[1:] else self._node_at(profile.drive_arc)
            along = _node_places(np.linspace(0, part.length, _CYLINDER_ELEMENTS + 1))[1:]
            chains.append((part.sheet, np.append(joint, len(points) + np.arange(len(along)))))
            points = np.vstack([points, points[joint] + np.outer(along, [0, diaphragm.coil_side])])
        self.strips = strips = [
            Strip(sheet, points, _elements_of(chain)) for sheet, chain in chains
        ]
        self.foil = strips[0]
        self.mass = sum((strip.mass() for strip in strips[1:]), self.foil.mass())
        last = chains[-1][1]
        if diaphragm.coil:
            self._coil = last[len(last) // 2]
        else:
            self._coil = last[-1] if diaphragm.former else self._node_at(profile.drive_arc)
        self._is_free = self._free_unknowns(rigid_coil=diaphragm.coil is None)
        clamps = np.flatnonzero(~self._is_free.reshape(-1, PER_NODE).any(axis=1)).tolist()
        first, *others = (strip.stiffness(clamps * is_solid) for strip in strips)
        self.stiffness = sum(others, first)

    def deflection(self, forces: Reals) -> Reals:
        """Under static forces (unknowns, ...), with the coil held."""
        moved = np.zeros(forces.shape)
        moved[self._is_free] = self._factor.solve(forces[self._is_free])
        return moved

    def coil_shape(self) -> Reals:
        """How all moves when the coil is slowly displaced by one."""
        shape = np.zeros(len(self._is_free))
        if not self.profile.held:
            shape[AXIAL::PER_NODE] = 1
            return shape
        shape[PER_NODE * self._coil + AXIAL] = 1
        return shape - self.deflection(self.stiffness @ shape)

    def modes(self, count: int) -> tuple[Reals, Reals]:
        """The lowest frequencies with the coil held, and their shapes (unknowns, count)."""
        free = np.ix_(self._is_free, self._is_free)
        stiffness, mass = self.stiffness[free], self.mass[free]
        # ARPACK's test of convergence is absolute for small numbers, so bring them near one.
        scale = (stiffness.diagonal() / mass.diagonal()).min()
        inverse = LinearOperator(
            mass.shape, lambda forces: scale * self._factor.solve(forces), dtype=float
        )
        start = np.random.default_rng(0).normal(size=mass.shape[0])
        squares, vectors = eigsh(stiffness / scale, count, mass, sigma=0, OPinv=inverse, v0=start)
        shapes = np.zeros((len(self._is_free), count))
        shapes[self._is_free] = vectors[:, np.argsort(squares)]
        return np.sqrt(scale * np.sort(squares)) / (2 * np.pi), shapes

    def ripples(self, count: int) -> Reals:
        """Forces of pressures with 0, 1, 2, ... half waves along the foil: (unknowns, count)."""
        phases = np.outer(self._arcs / self.profile.length, np.pi * np.arange(count))
        return self.foil.push(np.cos(phases))

    def sampled(self, shapes: Reals) -> tuple[Reals, Reals]:
        """Close arcs, and the foil's displacement there as (shape, arc, 2)."""
        arcs = _subdivided(self._ends, self.profile.length / _SAMPLES)
        place = np.interp(arcs, self._ends, np.arange(len(self._ends)))
        element = np.minimum(place.astype(int), len(self._ends) - 2)
        nodal = shapes.reshape(-1, PER_NODE, shapes.shape[1])[self.foil.nodes[element], :ROTATION]
        return arcs, np.einsum("pi,piak->kpa", basis_at(2 * (place - element) - 1), nodal)

    @cached_property
    def _factor(self) -> SuperLU:
        free = self.stiffness[np.ix_(self._is_free, self._is_free)]
        return splu(free.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def _node_at(self, arc: float) -> int:
        return DEGREE * int(np.abs(self._ends - arc).argmin())

    def _free_unknowns(self, rigid_coil: bool) -> Flags:
        is_free = np.ones((len(self.foil.points), PER_NODE), bool)
        is_free[0, [RADIAL, ROTATION]] = not self.profile.on_axis
        is_free[[self._node_at(arc) for arc in self.profile.held]] = False
        is_free[self._coil, slice(None) if rigid_coil else AXIAL] = False
        return is_free.ravel()


def _element_ends(diaphragm: Diaphragm, modes: int) -> Reals:
    """Arcs. Every kink is one, and no element is longer than the edges' bending layer is wide."""
    profile, least = diaphragm.profile, _SAME_PLACE * diaphragm.profile.length
    layer = np.sqrt(profile.rim_radius * diaphragm.foil.thickness)
    count = np.clip(max(profile.length / layer, _ELEMENTS_PER_MODE * modes), *_ELEMENTS)
    inner = np.sort([*profile.corners, profile.drive_arc])
    apart = (np.diff(inner, prepend=0) > least) & (inner < profile.length - least)
    return _subdivided(np.array([0, *inner[apart], profile.length]), profile.length / count)


def _subdivided(ends: Reals, size: float) -> Reals:
    pieces = (np.linspace(a, b, 1 + int(np.ceil((b - a) / size)))[1:] for a, b in pairwise(ends))
    return np.concatenate([ends[:1], *pieces])


def _node_places(ends: Reals) -> Reals:
    starts = ends[:-1, None] + np.outer(np.diff(ends), (NODE_PLACES[:-1] + 1) / 2)
    return np.append(starts, ends[-1])


def _elements_of(chain: Indices) -> Indices:
    return np.lib.stride_tricks.sliding_window_view(chain, DEGREE + 1)[::DEGREE]
