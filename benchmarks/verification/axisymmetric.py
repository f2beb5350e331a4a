"""An axisymmetric, body-fitted model of an annular plug, in scikit-fem alone.

Run it on a finished study: python -m benchmarks.verification.axisymmetric results/annular tracking
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import splu
from skfem import (
    Basis,
    ElementTriP2,
    ElementTriP3,
    ElementTriP4,
    FacetBasis,
    LinearForm,
)

from benchmarks.verification.forms import mass_form, stiffness_form, tangential_form
from benchmarks.verification.plugs import largest_db, largest_degrees
from benchmarks.verification.sections import split_along_wall
from benchmarks.verification.walls import wall_coefficients
from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.netcdf import join_complex, read_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.config.slices import restore_slice
from ppipe.errors import PpipeError
from ppipe.study.air import air_of

_ELEMENTS = {2: ElementTriP2, 3: ElementTriP3, 4: ElementTriP4}


@LinearForm
def push_form(q, w):
    return -w.x[0] * w.n[1] * q


class Response(NamedTuple):
    pressure: np.ndarray  # the outlet's mean, per 1 m/s²
    shares: np.ndarray  # (frequencies, 3) of the power put in: radiated, viscous, thermal


def body_fitted_response(mesh, driver, air, frequencies, order=3, all_walls=False):
    element = _ELEMENTS[order]()
    diaphragm, walls, outlet = (
        FacetBasis(mesh, element, facets=facets, intorder=2 * order + 1)
        for facets in _boundaries(mesh, driver, all_walls)
    )
    inside = Basis(mesh, element, intorder=2 * order + 1)
    stiffness, mass = stiffness_form.assemble(inside), mass_form.assemble(inside)
    losses = [
        mass_form.assemble(outlet),
        tangential_form.assemble(walls),
        mass_form.assemble(walls),
    ]
    load = air.density * push_form.assemble(diaphragm).astype(complex)
    mean = losses[0] @ np.ones(inside.N) / losses[0].sum()

    pressures, shares = [], []
    for frequency in frequencies:
        k = 2 * np.pi * frequency / air.speed_of_sound
        weights = (1j * k, *wall_coefficients(air, frequency))
        terms = [weight * form for weight, form in zip(weights, losses, strict=True)]
        matrix = (stiffness - k**2 * mass + sum(terms)).tocsc()
        factor = splu(matrix, "MMD_AT_PLUS_A", 1e-3, options={"SymmetricMode": True})
        field = factor.solve(load)
        field += factor.solve(load - matrix @ field)
        pressures.append(mean @ field)
        shares.append([np.vdot(field, t @ field).imag / np.vdot(field, load).imag for t in terms])
    return Response(np.array(pressures), np.array(shares))


def _boundaries(mesh, driver, all_walls):
    """The facets of the diaphragm, of the walls with boundary layers, and of the outlet."""
    facets, (r, z) = mesh.boundary_facets(), mesh.p

    def lie_at(distance):
        return (abs(distance)[mesh.facets[:, facets]] < 1e-10).all(axis=0)

    def along(start, end):
        direction = (end - start) / np.linalg.norm(end - start)
        return lie_at((r - start[0]) * direction[1] - (z - start[1]) * direction[0])

    radius, apex, angle = driver.dome_radius, z.min(), driver.dome_half_angle
    to_rim = np.array([np.sin(angle), -np.cos(angle)])
    face_rim = (0, radius) + (radius - driver.chamber_depth) * to_rim
    diaphragm = lie_at(np.hypot(r, z - apex - radius) - radius)
    outlet = lie_at(z - z.max())
    tube = lie_at(r - driver.exit_radius) & lie_at(np.minimum(z - driver.plug_length, 0))
    bare = outlet | tube | lie_at(r)
    if not all_walls:
        bare |= along(face_rim, (0, apex + radius) + radius * to_rim)
        bare |= along(face_rim, np.array([driver.exit_radius, driver.plug_length]))
    return facets[diaphragm], facets[~bare], facets[outlet]


def compare_stored(study, design, order=3):
    """Lines that set a stored response beside this model's, for the same wall and air."""
    wedge = load_mesh(study / "mesh.nc")
    if not wedge.layout.revolved:
        raise PpipeError(f"{study} is not a body of revolution. Give a study of annular slits.")
    phi = read_dataset(study / design / "design.nc", "design")["phi"].values
    stored = read_dataset(study / design / "response_lossy.nc", "response")
    settings = restore_slice(Provenance.from_attributes(stored.attrs).settings)
    pressure = body_fitted_response(
        split_along_wall(wedge, phi),
        wedge.layout.driver,
        air_of(settings),
        stored["frequency"].values,
        order,
        settings.losses.walls == "all",
    ).pressure
    own, ideal = join_complex(stored, "pressure"), join_complex(stored, "ideal")
    return [
        f"deviation from the target: {largest_db(pressure, ideal):.3f} dB body-fitted, "
        f"{largest_db(own, ideal):.3f} dB stored",
        f"difference: {largest_db(pressure, own):.3f} dB, {largest_degrees(pressure, own):.2f}°",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", type=Path, help="a study's folder, such as results/annular")
    parser.add_argument("design", help="baseline, tracking, ...")
    parser.add_argument("--order", type=int, choices=_ELEMENTS, default=3, help="of the elements")
    arguments = parser.parse_args()
    try:
        print(*compare_stored(arguments.study, arguments.design, arguments.order), sep="\n")
    except PpipeError as error:
        parser.exit(1, f"{error}\n")


if __name__ == "__main__":
    main()
