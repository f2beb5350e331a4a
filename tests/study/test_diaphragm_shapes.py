"""Diaphragms of any shape, and dimensions as one measures them."""

import numpy as np
import pytest
from diaphragms import DIAPHRAGMS, study

from ppipe import Model
from ppipe.artifacts.meshes import layout_from_json, layout_to_json
from ppipe.attached.motion import rigid_motion
from ppipe.config.reading.problems import StudyError
from ppipe.config.slices import plain_values
from ppipe.geometry.deviations import with_deeper_chamber
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.profiles.cap import Cap
from ppipe.geometry.wedge import Face, signed_volumes
from ppipe.study.checking.validation import read_geometry, validate
from ppipe.study.geometry import layout_of
from ppipe.study.inputs import StudyInputs
from ppipe.study.solver import helmholtz_of
from ppipe.study.system import system_of

RADIAL = {"layout": "radial", "slits": 12, "size_mm": 2.5}


def area_of(wedge, kind):
    corners = wedge.points[wedge.faces[wedge.face_kind == kind]]
    sides = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return np.linalg.norm(sides, axis=1).sum() / 2 * wedge.copies


@pytest.mark.parametrize(
    ("name", "changes"),
    [*((name, {}) for name in DIAPHRAGMS), ("ring", RADIAL), ("surround", RADIAL)],
    ids=str,
)
def test_at_a_low_frequency_the_exit_passes_the_volume_that_the_diaphragm_sweeps(name, changes):
    settings = validate(study(name, **changes)).settings
    wedge = mesh_wedge(layout_of(settings), settings.mesh.size_mm * 1e-3)
    driver = wedge.layout.driver
    system = system_of(settings, driver, StudyInputs())
    solution = helmholtz_of(settings, wedge, False).solve(
        wedge.baseline, np.array([50.0]), system.rig
    )
    response = system.respond(solution.readings)
    flow = 2 * np.pi * 50 * response.displacement[0, 0] * rigid_motion(driver.profile).swept[0]
    expected = system.air.density * system.air.speed_of_sound * flow / driver.exit_area
    assert abs(response.throat_pressure[0] / expected) == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("name", DIAPHRAGMS)
def test_the_mesh_has_the_compression_ratio_and_bears_the_tolerances(name):
    layout = layout_of(validate(study(name)).settings)
    wedge = mesh_wedge(layout, 1.5e-3)
    whole = layout.driver.face.area
    assert whole / (whole - area_of(wedge, Face.PLUG_FACE)) == pytest.approx(8, rel=0.01)
    for offset in (-0.05e-3, 0.05e-3):
        moved = [layout.narrowed(wedge.points, offset), with_deeper_chamber(wedge, offset).points]
        assert all(signed_volumes(points, wedge.tetrahedra).min() > 0 for points in moved)
    assert layout_from_json(layout_to_json(layout)) == layout


def test_a_cap_given_as_a_few_points_matches_the_dome():
    points = 1e3 * Cap(np.pi / 4, 24.4e-3).at(np.linspace(0, 24.4e-3, 22))
    faceted = study({"profile_mm": points}, 0.8)
    assert len(layout_of(validate(faceted).settings).driver.profile.corners) == 20
    band = np.geomspace(1000, 20000, 25)
    first, second = (
        Model(**sections).sweep(frequencies=band).pressure.values
        for sections in (faceted, study({"dome_half_angle_deg": 45, "dome_arc_mm": 24.4}, 0.8))
    )
    assert abs(20 * np.log10(abs(first / second))).max() < 0.05


def test_a_table_in_another_order_and_height_gives_the_same_profile(tmp_path):
    points = DIAPHRAGMS["surround"]["profile_mm"]
    rows = "".join(f"{r},{z + 7}\n" for r, z in points[::-1])
    (tmp_path / "cone.csv").write_text(f"r_mm,z_mm\n{rows}")
    read = layout_of(validate(study({"profile_file": "cone.csv"}), tmp_path).settings)
    typed = layout_of(validate(study("surround")).settings)
    np.testing.assert_allclose(read.outline(), typed.outline(), atol=1e-12)


def test_measured_keys_give_the_dome_and_choose_what_is_left_out():
    sections = {"geometry": study("dome")["geometry"], "frequencies": {"max_hz": 20000}}
    settings = validate(sections).settings
    driver = layout_of(settings).driver
    np.testing.assert_allclose(driver.profile.at(driver.profile.length), [22e-3, 9.1e-3])
    assert driver.exit_radius == pytest.approx(12.7e-3)
    assert (settings.mesh.size_mm, settings.geometry.nose_radius_mm) == (0.5, 2)
    assert settings.geometry.waveguide_length_mm < 5
    assert plain_values(validate(plain_values(settings)).settings) == plain_values(settings)
    given = validate(study("dome", 0.39, nose_radius_mm=4.6, waveguide_length_mm=33)).settings
    assert (given.mesh.size_mm, given.geometry.nose_radius_mm) == (0.39, 4.6)
    assert given.geometry.waveguide_length_mm == 33


@pytest.mark.parametrize(
    ("diaphragm", "changes", "message"),
    [
        (
            {"profile_mm": [[0, 0], [10, 4], [10, 0], [0, 4], [20, 9]]},
            {},
            "itself at r = 5 mm, z = 2 mm",
        ),
        ({"profile_mm": [[-20, 5], [0, 0], [20, 5]]}, {}, "crosses the axis at r = -20 mm"),
        ({"profile_mm": [[0, 0], [20, 2], [15, 6]]}, {}, "toward the axis at r = 15 mm, z = 6 mm"),
        ({"profile_mm": [[3, 1], [3, 1]]}, {}, "a single point"),
        ({"profile_mm": [[0, 1, 2], [3, 1, 2]]}, {}, "each a pair"),
        ({"profile_file": "absent.dxf"}, {}, "geometry.profile_file: "),
        ({"dome_height_mm": 9}, {}, "diaphragm_diameter_mm is missing"),
        ("dome", {"dome_height_mm": 22}, "less than half the diaphragm's diameter"),
        ("dome", {"dome_arc_mm": 28}, "makes it 24.43"),
        ("dome", {"exit_radius_mm": 13}, "makes it 12.7"),
        ("dome", {"held_edges": "outer"}, "at a held edge, r = 22 mm, z = 9.1 mm"),
        ("cone", {"ring_depth_mm": 2}, "does not apply with shape: cone"),
        ("cone", {"coil_diameter_mm": 50}, "from 0 to 44 mm"),
        ("ring", {"ring_edge_mm": 4}, "less than 4 mm"),
        ("convex", {"plug_length_mm": 8}, "to clear the plug's face at r = 0 mm, z = 8.4 mm"),
    ],
)
def test_an_impossible_diaphragm_is_refused_with_the_cause(diaphragm, changes, message):
    with pytest.raises(StudyError) as refusal:
        validate(study(diaphragm, **changes))
    (problem,) = refusal.value.problems
    assert message in problem


def test_channels_bend_where_straight_ones_would_run_through_the_dome():
    layout = layout_of(validate(study("convex", plug_length_mm=11)).settings)
    arcs = np.linspace(0, layout.driver.profile.length, 500)
    in_slit = np.searchsorted(layout.edges.ravel(), arcs) % 2 == 1
    on_face = np.insert(layout.driver.on_face(arcs), 1, 0, axis=1)
    assert ((layout.baseline(on_face) < 0) == in_slit).all()


def test_a_slit_in_an_upright_wall_is_refused_with_its_place(tmp_path):
    step = {"profile_mm": [[0, 9], [12, 9], [12.2, 0], [20, 0]], "slit_radii_mm": [12.5]}
    (fault,) = read_geometry(study(step), tmp_path).faults
    assert "too steep" in fault.message
    np.testing.assert_allclose(fault.places, [[12.5e-3, 4.5e-3]], atol=1e-4)
