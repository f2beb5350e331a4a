"""Motor, foil, plug and load in one axisymmetric, body-fitted model, in scikit-fem."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTriP3, FacetBasis

from benchmarks.verification.forms import loads_of, mass_form, stiffness_form, tangential_form
from benchmarks.verification.outlets import HalfSpace, Tube
from benchmarks.verification.outline import GRAIN
from benchmarks.verification.sections import mesh_outline
from benchmarks.verification.walls import wall_coefficients

_AGREEMENT = 1e-3  # the relative change that a further solve may make, twice running
_MOST_SOLVES = 50


class Sweep(NamedTuple):
    level: np.ndarray  # (frequencies, angles) in dB SPL; a tube has the plane wave's alone
    impedance: np.ndarray  # (frequencies,) in ohms


class _Terms(NamedTuple):
    """Of one frequency, or stacked. The loads are the foil's shapes, and then the outlet's."""

    weights: np.ndarray  # of the forms
    attached: np.ndarray  # (loads, loads)
    source: np.ndarray  # (loads,)
    ears: np.ndarray  # (angles, the outlet's loads)
    current: np.ndarray  # in vacuum
    by_air: np.ndarray  # (the foil's loads,): what the pressure's moments add to it


class WholeDriver:
    """`motor` and `air` give their numbers, and the motor its held coil's impedance."""

    def __init__(self, outline, foil, motor, air, highest, all_walls=False, size=1e-3):
        self._foil, self._motor, self._air = foil, motor, air
        k = 2 * np.pi * highest / air.speed_of_sound
        mesh, element = mesh_outline(outline, size, 1.5 / k), ElementTriP3()
        diaphragm, walls, outlet = (
            FacetBasis(mesh, element, facets=facets, intorder=order)
            for facets, order in zip(
                _boundaries(mesh, outline, all_walls), (15, 7, 11), strict=True
            )
        )
        inside = Basis(mesh, element, intorder=7)
        self._forms = [
            *(form.assemble(inside) for form in (stiffness_form, mass_form)),
            *(form.assemble(walls) for form in (tangential_form, mass_form)),
        ]
        _, height, radius, top = outline.outlet.bounds
        self._outlet = Tube(radius) if top == height else HalfSpace(radius, height, k)

        places = np.moveaxis(np.array(diaphragm.global_coordinates()), 0, -1)
        back = (0, foil.line[:, 1].min() - outline.diaphragm.bounds[1])
        motion = foil.motion_at(places.reshape(-1, 2) + back).reshape(*places.shape, -1)
        pushes = loads_of(diaphragm, -np.einsum("xfq,fqxs->fqs", diaphragm.normals, motion))
        self._swept = 2 * np.pi * pushes.sum(axis=0)
        waves = loads_of(outlet, self._outlet.shapes(*np.array(outlet.global_coordinates())))
        self._loads = np.hstack([pushes, waves])

    def sweep(self, frequencies):
        """Direct solves at a few frequencies, and Galerkin's method in their span between them.

        Each further solve goes where the last one changed the result most.
        """
        terms = _Terms(*map(np.array, zip(*map(self._terms, frequencies), strict=True)))
        chosen = list(np.unique(np.linspace(0, len(frequencies) - 1, 7).astype(int)))
        fields = [field for index in chosen for field in self._solve(terms, index)]
        before, agreed = 0, 0
        while True:
            ports = self._interpolated(terms, fields)
            heard = np.einsum("fam,fm->fa", terms.ears, ports[:, len(self._swept) :])
            change = abs(before / heard - 1)[:, 0]
            agreed = agreed + 1 if change.max() < _AGREEMENT else 0
            if agreed == 2 or len(chosen) == len(frequencies):
                current = terms.current + (terms.by_air * ports[:, : len(self._swept)]).sum(axis=1)
                return Sweep(20 * np.log10(abs(heard) / 20e-6), self._motor.voltage / current)
            if len(chosen) == _MOST_SOLVES:
                raise RuntimeError("The body-fitted sweep does not settle.")
            change[chosen], before = -1, heard
            chosen.append(change.argmax())
            fields += self._solve(terms, chosen[-1])

    def _interpolated(self, terms, fields):
        """(frequencies, loads): the pressure's moments."""
        span = np.linalg.qr(np.vstack([np.real(fields), np.imag(fields)]).T)[0]
        loads = span.T @ self._loads
        matrices = np.tensordot(terms.weights, [span.T @ (form @ span) for form in self._forms], 1)
        matrices += loads @ terms.attached @ loads.T
        return np.linalg.solve(matrices, (terms.source @ loads.T)[..., None])[..., 0] @ loads

    def _mechanics(self, frequency):
        """The compliance of the foil's shapes, the force on them, and the held coil's impedance."""
        motor, air, foil, s = self._motor, self._air, self._foil, 2j * np.pi * frequency
        coil = motor.coil_impedance(np.array([frequency]))[0]
        springs = foil.stiffness + s**2 * foil.mass
        damping = motor.damping + motor.force_factor**2 / coil
        springs[0, 0] = 1 / motor.compliance + s * damping + s**2 * motor.mass
        if motor.rear_volume:
            bulk = air.density * air.speed_of_sound**2
            springs += bulk / motor.rear_volume * np.outer(self._swept, self._swept)
        return np.linalg.inv(springs), motor.force_factor * motor.voltage / coil, coil

    def _terms(self, frequency):
        omega, count, motor = 2 * np.pi * frequency, len(self._swept), self._motor
        k = omega / self._air.speed_of_sound
        compliance, force, coil = self._mechanics(frequency)
        inertia = -self._air.density * omega**2 * compliance
        attached = np.diag(np.concatenate([np.zeros(count), self._outlet.rates(k)]))
        attached[:count, :count] = 2 * np.pi * inertia
        induced = 1j * omega * motor.force_factor * compliance[0]  # volts per force on each shape
        return _Terms(
            weights=(1, -(k**2), *wall_coefficients(self._air, frequency)),
            attached=attached,
            source=np.pad(force * inertia[:, 0], (0, len(attached) - count)),
            ears=self._outlet.ears(k),
            current=(motor.voltage - induced[0] * force) / coil,
            by_air=2 * np.pi * induced / coil,
        )

    def _solve(self, terms, index):
        """The field at one frequency, and how it changes toward two neighbours."""
        rows = np.flatnonzero(self._loads.any(axis=1))
        picked, loads = sparse.eye_array(len(self._loads), format="csc")[:, rows], self._loads[rows]
        coupling = sparse.csr_array(loads @ terms.attached[index] @ loads.T)
        matrix = sum(w * form for w, form in zip(terms.weights[index], self._forms, strict=True))
        matrix = (matrix + picked @ coupling @ picked.T).tocsc()
        factor = splu(matrix, "MMD_AT_PLUS_A", 1e-6, options={"SymmetricMode": True})

        field, steps = np.zeros(len(self._loads), complex), []
        for near in np.array([0, 3, -3]) + index:
            near %= len(terms.source)
            pushed = terms.source[near] - terms.attached[near] @ (field[rows] @ loads)
            inside = terms.weights[near] @ np.array([form @ field for form in self._forms])
            steps.append(factor.solve(picked @ (loads @ pushed) - inside))
            field = field + steps[-1]
        return [step / np.linalg.norm(step) for step in steps if step.any()]


def _boundaries(mesh, outline, all_walls):
    """The facets of the diaphragm, of the walls with boundary layers, and of the outlet."""
    facets = mesh.boundary_facets()
    r, z = mesh.p[:, mesh.facets[:, facets]].mean(axis=1)

    def lie_on(line):
        return shapely.dwithin(shapely.points(r, z), line, 5 * GRAIN)

    bare = (r < 5 * GRAIN) | (z > outline.exit_height + 5 * GRAIN)
    if not all_walls:
        bare |= lie_on(outline.sides)
    return facets[lie_on(outline.diaphragm)], facets[~bare], facets[lie_on(outline.outlet)]
