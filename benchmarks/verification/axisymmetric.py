"""An axisymmetric, body-fitted model of an annular plug with no motor, in scikit-fem.

Run it on a finished study: python -m benchmarks.verification.axisymmetric results/annular tracking
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import (
    Basis,
    ElementTriP2,
    ElementTriP3,
    ElementTriP4,
    FacetBasis,
)

from benchmarks.verification.forms import (
    loads_of,
    mass_form,
    push_form,
    stiffness_form,
    tangential_form,
)
from benchmarks.verification.outlets import Tube
from benchmarks.verification.plugs import largest_db, largest_degrees
from benchmarks.verification.sections import split_along_wall
from benchmarks.verification.walls import wall_coefficients
from ppipe.artifacts.designs import mesh_file_of
from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.netcdf import join_complex, read_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.artifacts.splines import exact_level_set
from ppipe.config.slices import restore_slice
from ppipe.errors import PpipeError
from ppipe.study.air import air_of

LIMIT_DB = 0.2  # as for the annular rows of the verification table
_ELEMENTS = {2: ElementTriP2, 3: ElementTriP3, 4: ElementTriP4}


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
    layers = tangential_form.assemble(walls), mass_form.assemble(walls)
    tube = Tube(driver.exit_radius, modes=4)
    waves = sparse.csr_array(loads_of(outlet, tube.shapes(*np.array(outlet.global_coordinates()))))
    load = air.density * push_form.assemble(diaphragm).astype(complex)

    pressures, shares = [], []
    for frequency in frequencies:
        k = 2 * np.pi * frequency / air.speed_of_sound
        weights = wall_coefficients(air, frequency)
        terms = [waves @ sparse.diags_array(tube.rates(k)) @ waves.T]
        terms += [weight * form for weight, form in zip(weights, layers, strict=True)]
        matrix = (stiffness - k**2 * mass + sum(terms)).tocsc()
        factor = splu(matrix, "MMD_AT_PLUS_A", 1e-3, options={"SymmetricMode": True})
        field = factor.solve(load)
        field += factor.solve(load - matrix @ field)
        pressures.append(tube.ears(k)[0] @ (field @ waves))
        shares.append([np.vdot(field, t @ field).imag / np.vdot(field, load).imag for t in terms])
    return Response(np.array(pressures), np.array(shares))


def _boundaries(mesh, driver, all_walls):
    """The facets of the diaphragm, of the walls with boundary layers, and of the outlet."""
    facets, (r, z), profile = mesh.boundary_facets(), mesh.p, driver.profile

    def lie_at(distance):
        return (abs(distance)[mesh.facets[:, facets]] < 1e-9).all(axis=0)

    def along(chain):
        return lie_at(shapely.distance(shapely.points(r, z), shapely.LineString(chain)))

    lift = np.array([0, z.min()])
    diaphragm, outlet = lie_at(profile.distance(mesh.p.T - lift)), lie_at(z - z.max())
    tube = lie_at(r - driver.exit_radius) & lie_at(np.minimum(z - driver.plug_length, 0))
    bare = outlet | tube | lie_at(r)
    if not all_walls:
        bare |= along(driver.outer_side)
        for end in (0.0, profile.length):
            bare |= along([profile.at(end) + lift, driver.on_face(end)])
    return facets[diaphragm], facets[~bare], facets[outlet]


def stored_part(study, design):
    """The mesh and the φ from which a design's part was built."""
    path = study / design / "design.nc"
    shape = read_dataset(path, "design")
    wedge = load_mesh(mesh_file_of(path, shape, study / "mesh.nc"))
    return exact_level_set(shape, wedge, shape["phi"].values)


def compare_stored(study, design, order=3):
    """Whether a stored response agrees with this model's, and lines that compare the two."""
    wedge, phi = stored_part(study, design)
    if not wedge.layout.revolved:
        raise PpipeError(f"{study} is not a body of revolution. Give a study of annular slits.")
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
    apart = largest_db(pressure, own)
    return apart <= LIMIT_DB, [
        f"deviation from the target: {largest_db(pressure, ideal):.3f} dB body-fitted, "
        f"{largest_db(own, ideal):.3f} dB stored",
        f"difference: {apart:.3f} dB (limit {LIMIT_DB}), {largest_degrees(pressure, own):.2f}°",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", type=Path, help="a study's folder, such as results/annular")
    parser.add_argument("design", help="baseline, tracking, ...")
    parser.add_argument("--order", type=int, choices=_ELEMENTS, default=3, help="of the elements")
    arguments = parser.parse_args()
    try:
        held, lines = compare_stored(arguments.study, arguments.design, arguments.order)
    except PpipeError as error:
        parser.exit(1, f"{error}\n")
    print(*lines, sep="\n")
    parser.exit(not held)


if __name__ == "__main__":
    main()
