from dataclasses import replace

import numpy as np
import pytest

from benchmarks.verification import shells
from benchmarks.verification.shells import DOME, frequencies
from ppipe.attached.motion import flexible_motion, rigid_motion
from ppipe.attached.shell.diaphragm import Cylinder, Diaphragm
from ppipe.attached.shell.materials import MATERIALS, Material, Sheet
from ppipe.geometry.profiles.polyline import Polyline


@pytest.mark.parametrize("thickness", [1e-3, 1e-4])
def test_a_clamped_plate_has_leissas_modes_however_thin(thickness):
    assert shells.plate_error(thickness) < 1e-3


@pytest.mark.parametrize("degrees", shells.CAPS)
def test_a_clamped_cap_has_the_modes_of_thin_shell_theory(degrees):
    assert shells.cap_error(degrees) < 0.005


def test_a_free_sphere_has_its_published_modes():
    assert shells.sphere_error() < 0.005


def test_a_titanium_dome_has_the_modes_and_the_mass_of_an_elastic_solid():
    motion = flexible_motion(DOME, 20e3)
    assert motion.mode_frequencies[:3] == pytest.approx(shells.DOME_MODES, rel=1e-3)
    assert motion.foil_mass == pytest.approx(0.240e-3, rel=2e-3)
    assert motion.mass[0, 0] == pytest.approx(motion.foil_mass)


@pytest.mark.parametrize("name", shells.SHAPES)
def test_a_kinked_profile_moves_as_an_elastic_solid_does(name):
    assert max(shells.shape_errors(name)) < 0.005


def test_a_clamp_stiffens_a_ring_as_it_does_a_solid_one():
    ring = next(name for name in shells.SHAPES if "ring" in name.lower())
    assert shells.shape_errors(ring)[0] < 3e-4  # a plain shell's modes are 0.15 % low


def test_the_elastic_solid_has_converged_at_a_ring_s_folds_and_clamps():
    line = 1e-3 * np.array([(14, 2.5), (15.5, 2.5), (19, 0), (22.5, 2.5), (24, 2.5)])
    sheet, supports = Sheet(MATERIALS["polyimide"], 75e-6), {"coil": 2, "held": (0, -1)}
    usual = shells.solid_and_modes(line, sheet, **supports)[1]
    coarser, finer = (shells.solid_and_modes(line, sheet, **supports, layers=n)[1] for n in (2, 8))
    np.testing.assert_allclose(usual, finer, rtol=2e-4)
    assert (coarser - usual > 2 * (usual - finer)).all()


def test_a_former_lowers_the_modes_as_it_does_in_an_elastic_solid():
    assert shells.former_error() < 0.005


def test_a_coil_on_a_limp_foil_breathes_at_its_ring_frequency():
    wire, limp = MATERIALS["copper"], Sheet(Material(1e7, 1e-3, 0.3), 30e-6)
    found = frequencies(Diaphragm(DOME.profile, limp, coil=Cylinder(Sheet(wire, 2e-4), 5e-4)), 2)
    ring = np.sqrt(wire.young / wire.density) / (2 * np.pi * DOME.profile.rim_radius)
    assert found[1] == pytest.approx(ring, rel=0.002)  # in the first mode it tilts


@pytest.mark.parametrize("points", [70, 600])
def test_a_dome_given_as_points_has_the_smooth_domes_modes(points):
    line = DOME.profile.at(np.linspace(0, DOME.profile.length, points))
    twice = np.insert(line, 9, line[9] - 1e-12, axis=0)
    faceted = replace(DOME, profile=Polyline(tuple(map(tuple, twice))))
    assert frequencies(faceted, 8) == pytest.approx(frequencies(DOME, 8), rel=2e-4)


def test_the_shapes_have_unit_mass_hold_the_coil_and_sweep_what_they_say():
    motion, profile = flexible_motion(DOME, 20e3), DOME.profile
    assert motion.mass[1:, 1:] == pytest.approx(np.eye(len(motion.mass) - 1), abs=1e-8)
    assert motion.at(np.array([profile.length]))[1:] == pytest.approx(0, abs=1e-9)
    arcs = np.linspace(0, profile.length, 5000)
    rising = (motion.at(arcs) * profile.normal(arcs)).sum(axis=2)
    swept = np.trapezoid(2 * np.pi * profile.at(arcs)[:, 0] * rising, arcs)
    assert motion.swept == pytest.approx(swept, abs=1e-4 * abs(swept).max())
    assert motion.swept[0] == pytest.approx(profile.projected_area)


def test_stiffening_a_motion_is_stiffening_its_material():
    stiffer, expected = flexible_motion(DOME, 0).stiffened(1.3), DOME.stiffened(1.3)
    assert stiffer.mode_frequencies == pytest.approx(frequencies(expected, 4))
    assert stiffer.stiffness == pytest.approx(flexible_motion(expected, 0).stiffness)


def test_a_rigid_diaphragm_with_held_edges_bends_as_a_clamped_beam():
    wide_ring = Polyline(((1.0, 0), (1.1, 0)), coil_arc=0.05, is_held=(True, True))
    motion, share = rigid_motion(wide_ring), np.linspace(0, 1, 9)
    assert motion.at(0.05 * share)[0, :, 1] == pytest.approx(3 * share**2 - 2 * share**3, abs=0.01)
    assert motion.swept == pytest.approx([wide_ring.projected_area / 2], rel=0.002)
