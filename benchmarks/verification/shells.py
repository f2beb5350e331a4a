"""The shell: its modes against published ones and an elastic solid, and in a driver."""

from dataclasses import replace

import numpy as np
from scipy.sparse.linalg import eigsh

from benchmarks.verification import driver44, foil, reasons
from benchmarks.verification.plugs import largest_relative, wedge
from benchmarks.verification.table import Figure, Row
from ppipe.attached.motion import flexible_motion
from ppipe.attached.shell.diaphragm import Cylinder, Diaphragm
from ppipe.attached.shell.elements import AXIAL, PER_NODE
from ppipe.attached.shell.materials import MATERIALS, Material, Sheet
from ppipe.attached.shell.structure import Structure
from ppipe.config.settings import Settings
from ppipe.geometry.profiles.cap import Cap
from ppipe.geometry.profiles.polyline import Polyline
from ppipe.study.diaphragm import is_flexible, motion_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.solver import helmholtz_of
from ppipe.study.system import system_of

STEEL = Material(200e9, 7800, 0.3)
PLATE = (10.2158, 39.7711, 89.1041)  # ω·a²·√(ρt/D), from Leissa's Vibration of Plates
CAPS = {90: (0.7614, 0.9381, 0.9837), 30: (1.0467, 1.3208, 1.6113)}  # ω·R·√(ρ/E) at t/R = 0.01
SPHERE = (237.25, 282.85, 305.24, 324.17, 346.76)  # Hz, from Code_Aster's case SDLS07
DOME = Diaphragm(Cap(np.pi / 4, 24.4e-3), Sheet(MATERIALS["titanium"], 30e-6))
DOME_MODES = (23_788, 24_899, 25_171)  # Hz, as an elastic solid
MOTOR = {"bl_tm": 7.5, "mms_g": 0.8, "cms_um_per_n": 30, "rms_kg_per_s": 3, "rear_volume_cm3": 0}
TITANIUM = {"material": "titanium", "thickness_um": 30}
FORMER = {"former_length_mm": 2, "former_material": "polyimide", "former_thickness_um": 50}
FOILS = {
    "titanium": TITANIUM,
    "beryllium": {"material": "beryllium", "thickness_um": 30},
    "polyimide": {"material": "polyimide", "thickness_um": 50},
    "titanium on a former": {**TITANIUM, **FORMER, "coil_length_mm": 2.5, "coil_mass_g": 0.3},
}

# Points in mm, the one that the coil drives, and whether the inner and outer edges are held.
SHAPES = {
    "ring": ([(12.5, 4), (14, 4), (19, 0), (24, 4), (25.5, 4)], 2, (True, True)),
    "cone": ([(0, 6), (5, 4), (9, 0), (30, 12)], 2, (False, False)),
}


def frequencies(diaphragm, count):
    return Structure(diaphragm, count).modes(count)[0]


def plate_error(thickness=1e-3):
    sheet = Sheet(STEEL, thickness)
    omega = 2 * np.pi * frequencies(Diaphragm(Polyline(((0, 0), (1, 0))), sheet), 3)
    return largest_relative(omega * np.sqrt(sheet.surface_density / sheet.bending_stiffness), PLATE)


def cap_error(degrees):
    angle = np.radians(degrees)
    omega = 2 * np.pi * frequencies(Diaphragm(Cap(angle, angle), Sheet(STEEL, 0.01)), 3)
    return largest_relative(omega * np.sqrt(STEEL.density / STEEL.young), CAPS[degrees])


def sphere_error():
    """The sphere is free, so this takes the matrices and sets its own conditions at the poles."""
    structure = Structure(Diaphragm(Cap(np.pi, 2.5 * np.pi), Sheet(STEEL, 0.1)))
    free = np.ones((len(structure.foil.points), PER_NODE), bool)
    free[[0, -1]] = np.arange(PER_NODE) == AXIAL
    inner = np.flatnonzero(free)
    stiffness, mass = (m.tocsr()[inner][:, inner] for m in (structure.stiffness, structure.mass))
    found = eigsh(stiffness, len(SPHERE) + 1, mass, sigma=-1e4, return_eigenvectors=False)
    squares = np.sort(found)[1:]  # the first is the sphere's motion as a whole
    return largest_relative(np.sqrt(squares) / (2 * np.pi), SPHERE)


def solid_and_modes(line, sheet, **supports):
    material = foil.Material(sheet.thickness, **vars(sheet.material))
    solid = foil.elastic_foil(line, material, modes=4, **supports)
    return solid, np.sqrt(np.diag(solid.stiffness.real)[1:]) / (2 * np.pi)


def shape_errors(name):
    """Of the first four modes, and of the motion when the coil is displaced by one."""
    millimetres, coil, is_held = SHAPES[name]
    line, sheet = 1e-3 * np.array(millimetres), Sheet(MATERIALS["polyimide"], 50e-6)
    plain = Polyline(tuple(map(tuple, line)))
    profile = replace(plain, coil_arc=plain.corners[coil - 1], is_held=is_held)
    motion = flexible_motion(Diaphragm(profile, sheet), 0, modes=4)
    solid, expected = solid_and_modes(line, sheet, coil=coil, held=(0, -1) if any(is_held) else ())
    moved = motion.at(profile.arc_of(*solid.line.T))[0]
    shape_error = abs(moved - solid.shapes[..., 0]).max()
    return largest_relative(motion.mode_frequencies, expected), shape_error


def former_error(length=2e-3):
    dome = DOME.profile.at(np.linspace(0, DOME.profile.length, 300))
    expected = solid_and_modes(np.vstack([dome, dome[-1] + (0, length)]), DOME.foil)[1]
    found = frequencies(replace(DOME, former=Cylinder(DOME.foil, length)), 4)
    return largest_relative(found, expected)


def solved_driver(band, size_mm=1.0, motor=MOTOR, **diaphragm):
    """The 44 mm driver's system, solver and solution."""
    settings = Settings(geometry=driver44.GEOMETRY, motor=motor, diaphragm=diaphragm)
    mesh = wedge(size_mm, **driver44.GEOMETRY)
    motion = motion_of(settings) if is_flexible(settings) else None
    system = system_of(settings, mesh.layout.driver, StudyInputs({}, motion))
    helmholtz = helmholtz_of(settings, mesh, motion=motion)
    return system, helmholtz, helmholtz.solve(mesh.baseline, band, system.rig)


def response(band, size_mm=1.0, motor=MOTOR, **diaphragm):
    system, _, solution = solved_driver(band, size_mm, motor, **diaphragm)
    return system.respond(solution.readings)


def twice_the_modes(name, points=200):
    """The largest change in level, in dB."""
    band, given = np.geomspace(500, 20e3, points), FOILS[name]
    system, _, solution = solved_driver(band, **given)
    doubled = response(band, **given, modes=2 * len(system.drive.motion.mass))
    return abs(system.level(solution.readings) - doubled.level).max()


def stiff_dome_change(band):
    return abs(response(band, **TITANIUM, young_gpa=1e7).level - response(band).level).max()


def shell_rows():
    def percent(error, limit=1):
        return Figure(100 * error, limit, " %")

    yield Row(
        "Clamped plate, t/a = 0.001, three modes",
        "Leissa",
        percent(plate_error()),
        why=reasons.MODES,
    )
    yield Row(
        "The same, ten times as thin", "Leissa", percent(plate_error(1e-4)), why=reasons.MODES
    )
    caps = (percent(cap_error(degrees)) for degrees in CAPS)
    yield Row(
        "Clamped hemisphere and cap of 30°, three modes",
        "thin-shell theory",
        *caps,
        why=reasons.MODES,
    )
    yield Row(
        "Free sphere, five modes", "Code_Aster's SDLS07", percent(sphere_error()), why=reasons.MODES
    )
    error = largest_relative(frequencies(DOME, 3), DOME_MODES)
    yield Row(
        "44 mm titanium dome, three modes", "an elastic solid", percent(error), why=reasons.MODES
    )
    yield Row(
        "The same on a former, four modes",
        "an elastic solid",
        percent(former_error()),
        why=reasons.MODES,
    )
    for name in SHAPES:
        check = f"Polyimide {name}: four modes, and how it follows the coil"
        yield Row(check, "an elastic solid", *map(percent, shape_errors(name)), why=reasons.MODES)
    change = Figure(stiff_dome_change(np.geomspace(500, 20e3, 200)), 0.002, " dB")
    yield Row(
        "44 mm driver with a very stiff dome", "the rigid one", change, why=reasons.NEGLIGIBLE
    )
    changes = (Figure(twice_the_modes(name), 0.02, " dB") for name in FOILS)
    yield Row(
        f"Its level in {', '.join(FOILS)}", "twice the modes", *changes, why=reasons.NEGLIGIBLE
    )
