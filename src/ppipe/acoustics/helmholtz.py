"""The Helmholtz problem with viscothermal walls: the paper's equations 4.1, 4.5 and 6.4.

    A(k) = K − k²M + δ_V(i − 1)/2·K_w + δ_T k²(i − 1)(γ − 1)/2·M_w + ikB

Whatever is attached to a port adds a term of low rank, L·Y·Lᵀ. The loads L are scaled by the root
of the number of wedges, which makes sources and readings those of the whole driver.
"""

from collections.abc import Sequence
from copy import copy
from functools import partial

import numpy as np

from ppipe.acoustics.air import Air
from ppipe.acoustics.cavity import Cavity
from ppipe.acoustics.method import Method
from ppipe.acoustics.ports import EXIT, OUTLET, PISTON, Place, Port, Ports, SurfaceRule
from ppipe.acoustics.reduced_plug import ExitSamples
from ppipe.acoustics.rig import Rig, bare_rig
from ppipe.acoustics.solution import Solution
from ppipe.acoustics.tube_modes import EXIT_MODES, exit_shapes, outlet_modes
from ppipe.arrays import Indices, Reals
from ppipe.cutfem.domain import WALL_STIFFNESS, CutDomain
from ppipe.cutfem.space import Space
from ppipe.cutfem.topology import Sides, joined
from ppipe.geometry.driver import axis_distance
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.wedge import Face, HoldAll, Region
from ppipe.linalg.pencil import Pencil
from ppipe.linalg.systems import Loads

OUTLET_MASS = 4  # the form after the domain's four

_AXIAL_PISTON = Port(PISTON, Place.DIAPHRAGM, lambda surface: surface.normals[None, :, 2])


class Helmholtz:
    """The parts of the problem that stay the same from one design to the next."""

    def __init__(
        self,
        mesh: HoldAll,
        copies: float,
        air: Air,
        method: Method,
        typical: Reals | None = None,
        own_ports: Sequence[Port] = (),
        coarser: Space | None = None,
    ) -> None:
        """`copies` meshes make the whole driver. `typical` and `coarser` are the space's.

        One of `own_ports` that has a standard port's name takes its place.
        """
        self.copies, self.air, self.method, self.own_ports = copies, air, method, own_ports
        movable = mesh.region == Region.DESIGN
        self.space = space = Space(
            mesh.points, mesh.tetrahedra, movable, typical, mesh.independent, coarser
        )
        boundary, kind = space.boundary_sides(mesh.faces), mesh.face_kind
        sides, moves = (kind == Face.SIDE) & method.all_walls, movable[boundary.cell]
        self._walls = {
            "diaphragm": boundary.only(kind == Face.DIAPHRAGM),
            "plug face": boundary.only(kind == Face.PLUG_FACE),
            "sides": boundary.only(sides & ~moves),
        }
        self._lined = boundary.only((sides | (kind == Face.PLUG_BACK)) & moves)
        # The exit is the exit tube's whole near end: open, behind a fin, or on the nose.
        tube = mesh.region == Region.WAVEGUIDE
        nose = boundary.only(tube[boundary.cell] & (kind == Face.SIDE))
        self.places = {
            Place.DIAPHRAGM: self._walls["diaphragm"],
            Place.EXIT: joined(nose, space.sides_facing(tube, ~tube)),
            Place.OUTLET: boundary.only(kind == Face.OUTLET),
        }
        self._prepare(mesh, 0.0)

    def moved(self, mesh: HoldAll, lift: float = 0.0) -> "Helmholtz":
        """The problem on the same cells at other points, with the diaphragm `lift` further back."""
        other = copy(self)
        other.space = self.space.moved(mesh.points)
        other._prepare(mesh, lift)
        return other

    def with_method(self, method: Method) -> "Helmholtz":
        """The same walls are lined, whatever `method.all_walls` is."""
        other = copy(self)
        other.method = method
        return other

    def refined(self, mesh: HoldAll, phi: Reals) -> Cavity:
        """The air on the finer mesh that `geometry.refine.refined` gives, solved as checks are."""
        physics = self.air, self.method.for_checks()
        finer = Helmholtz(mesh, self.copies, *physics, phi, self.own_ports, self.space)
        return finer.cavity(usable_level_set(mesh, phi))

    def _prepare(self, mesh: HoldAll, lift: float) -> None:
        self.mesh, space, outlet = mesh, self.space, self.places[Place.OUTLET]
        self.fixed_walls = {n: (s.cell, space.face_matrices(s)) for n, s in self._walls.items()}
        self._outlet_mass = outlet.cell, space.face_matrices(outlet)[:, 1:].copy()

        surfaces = {place: self._surface(sides) for place, sides in self.places.items()}
        surfaces[Place.DIAPHRAGM].points[:, 2] += lift
        radius = float(axis_distance(mesh.points[space.vertices(outlet).ravel()]).max())
        length = surfaces[Place.OUTLET].points[0, 2] - surfaces[Place.EXIT].points[0, 2]
        symmetry = max(round(self.copies / 2), 1)
        modes, wavenumbers = outlet_modes(surfaces[Place.OUTLET], radius, abs(length), symmetry)
        standard = (
            _AXIAL_PISTON,
            Port(OUTLET, Place.OUTLET, lambda _: modes),
            Port(EXIT, Place.EXIT, partial(exit_shapes, radius=radius, count=EXIT_MODES)),
        )
        self._port_loads = {
            port.name: self._element_loads(port.place, port.shapes(surfaces[port.place]))
            for port in (*standard, *self.own_ports)
        }
        self.ports = Ports(
            {name: loads.shape[2] for name, (_, loads) in self._port_loads.items()},
            float(np.sqrt(self.copies) * self._port_loads[PISTON][1].sum()),
            float(surfaces[Place.OUTLET].weights.sum()),
            wavenumbers,
        )

    def _surface(self, sides: Sides) -> SurfaceRule:
        points, weights, _ = self.space.face_quadrature(sides)
        normals = np.repeat(self.space.inward_normals(sides), weights.shape[1], axis=0)
        return SurfaceRule(points.reshape(-1, 3), normals, self.copies * weights.ravel())

    def _element_loads(self, place: Place, shapes: Reals) -> tuple[Indices, Reals]:
        """Cells, and ∫ q·shape over a face of each (cells, 10, shapes)."""
        sides = self.places[place]
        _, weights, values = self.space.face_quadrature(sides)
        densities = shapes.T.reshape(*weights.shape, -1) * weights[..., None]
        return sides.cell, np.sqrt(self.copies) * (values.mT @ densities)

    def _loads(self, domain: CutDomain) -> Loads:
        cells = np.concatenate([sides.cell for sides in self.places.values()])
        unknowns = np.unique(domain.unknowns[cells])
        values = np.zeros((len(unknowns), self.ports.count))
        for name, (own, loads) in self._port_loads.items():
            rows = np.searchsorted(unknowns, domain.unknowns[own])
            np.add.at(values[:, self.ports.run(name)], rows, loads)
        return Loads(unknowns, values)

    def cavity(self, usable_phi: Reals) -> Cavity:
        """The air that a level set leaves, once `usable_level_set` has passed it."""
        domain = CutDomain(self.space, usable_phi, self._lined, self.method.seal_thin_walls)
        groups = domain.elements(self.method.ghost_penalty)
        groups += [domain.group(*wall, WALL_STIFFNESS) for wall in self.fixed_walls.values()]
        groups.append(domain.group(*self._outlet_mass, OUTLET_MASS))
        pencil, loads = Pencil.assemble(domain.size, groups), self._loads(domain)
        physics = self.ports, self.air, self.method
        return Cavity(domain.fronts, pencil, loads, *physics, self.copies, domain)

    def exit_samples(self, cavity: Cavity, basis: Reals) -> ExitSamples:
        sides = self.places[Place.EXIT]
        _, weights, values = self.space.face_quadrature(sides)
        samples = values @ basis.T[cavity.domain.unknowns[sides.cell]] / np.sqrt(cavity.copies)
        return ExitSamples(weights.ravel() / weights.sum(), samples.reshape(weights.size, -1))

    def solve(self, phi: Reals, frequencies: Reals, rig: Rig | None = None) -> Solution:
        """The solution with the paper's rig, unless another is given."""
        cavity = self.cavity(usable_level_set(self.mesh, phi))
        return Solution.with_rig(cavity, rig or bare_rig(self.air), frequencies)
