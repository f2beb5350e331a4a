"""The modes of a thin spherical chamber, from SciPy's Legendre functions, and what excites them."""

import numpy as np
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve
from scipy.special import lpmv
from skfem import Basis, ElementTriP2, FacetBasis, MeshTri

from benchmarks.verification.forms import mass_form, push_form, stiffness_form
from benchmarks.verification.plugs import BAND, decibels, solver, wedge
from ppipe.acoustics.air import Air
from ppipe.acoustics.ports import Place


def mode_degrees(half_angle, count):
    """The first degrees ν > 0 at which P_ν(cos θ) has no slope at the rim."""

    def slope(degree):
        return lpmv(1, degree, np.cos(half_angle))

    guesses = (np.arange(1, count + 1) + 0.25) * np.pi / half_angle - 0.5
    return np.array([brentq(slope, g - 1 / half_angle, g + 1 / half_angle) for g in guesses])


def smith_and_displaced(size_mm, shift_mm=2.0):
    """Three default slits, and the same moved toward the axis and away, at the same ratio."""
    smith = wedge(size_mm, layout="annular")
    radii = 1e3 * smith.layout.driver.on_face(smith.layout.edges.mean(axis=1))[:, 0]
    moved = (tuple((radii + shift).tolist()) for shift in (-shift_mm, shift_mm))
    return smith, *(wedge(size_mm, layout="annular", slit_radii_mm=each) for each in moved)


def baseline_mode_levels(mesh):
    """With the baseline's channels, which differ in length, behind the slits."""
    helmholtz, driver = solver(mesh), mesh.layout.driver
    solution, faces = helmholtz.solve(mesh.baseline, BAND), helmholtz.places[Place.DIAPHRAGM]
    places, weights, values = helmholtz.space.face_quadrature(faces)
    coefficients = solution.pressure(solution.cavity.domain.unknowns[faces.cell].ravel())
    pressure = (values @ coefficients.reshape(len(values), 10, -1)).reshape(weights.size, -1)
    polar = driver.arc_of(places.reshape(-1, 3)) / driver.profile.radius
    return _mode_levels(mesh.layout, polar, weights.ravel(), pressure)


def matched_mode_levels(mesh):
    """As Smith's rule assumes it: the chamber alone, with every slit loaded by ρc."""
    layout, driver = mesh.layout, mesh.layout.driver
    ends = np.concatenate([[0], layout.edges.ravel(), [driver.profile.length]])
    arcs = np.unique(np.linspace(ends[:-1], ends[1:], 17))
    flat = MeshTri.init_tensor(arcs, np.linspace(driver.face.radius, driver.profile.radius, 3))
    chamber = MeshTri(driver.profile.on_sphere(flat.p[1], flat.p[0]).T.copy(), flat.t)
    arc, radius = flat.p[:, flat.facets].mean(axis=1)
    in_slit = np.searchsorted(ends, arc) % 2 == 0
    diaphragm, slits = (
        FacetBasis(chamber, ElementTriP2(), facets=np.flatnonzero(chosen))
        for chosen in (radius == driver.profile.radius, (radius == driver.face.radius) & in_slit)
    )
    inside = Basis(chamber, ElementTriP2())
    stiffness, mass = stiffness_form.assemble(inside), mass_form.assemble(inside)
    load, absorbing = push_form.assemble(diaphragm), mass_form.assemble(slits)
    fields = [
        spsolve(stiffness - k**2 * mass + 1j * k * absorbing, load) for k in Air().wavenumber(BAND)
    ]
    pressure = np.stack([np.ravel(diaphragm.interpolate(field)) for field in fields], axis=1)
    r, z = np.reshape(diaphragm.global_coordinates(), (2, -1))
    polar = np.arctan2(r, driver.profile.radius - z)
    return _mode_levels(layout, polar, r * diaphragm.dx.ravel(), pressure)


def _mode_levels(layout, polar, weights, pressure):
    """Each mode's largest rms pressure on the diaphragm over the band, in dB re the mean."""
    degrees = mode_degrees(layout.driver.profile.half_angle, layout.slits.count)
    modes, weights = lpmv(0, degrees[:, None], np.cos(polar)), weights / weights.sum()
    modes /= np.sqrt(modes**2 @ weights)[:, None]
    return decibels((modes * weights) @ pressure / (weights @ pressure)).max(axis=1)
