"""Each layout's entrance, measured on its mesh, and the entrances that it refuses."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.verification.plugs import wedge
from ppipe.config.settings import Settings
from ppipe.geometry.driver import axis_distance
from ppipe.geometry.labels import Face, Region
from ppipe.geometry.meshing import mesh_wedge
from ppipe.study.geometry import layout_of


def layout(min_gap_mm=0, **geometry):
    return layout_of(Settings(geometry=geometry, manufacturing={"min_gap_mm": min_gap_mm}))


def entrance(mesh):
    """The triangles (n, 3, 3) that the chamber shares with the plug."""
    in_plug = mesh.nodes_of(np.isin(mesh.region, (Region.SLIT, Region.DESIGN)))
    cells = mesh.tetrahedra[mesh.region == Region.CHAMBER]
    cells = cells[in_plug[cells].sum(axis=1) == 3]
    faces = np.sort(cells[in_plug[cells]].reshape(-1, 3), axis=1)
    walls = set(map(tuple, np.sort(mesh.faces, axis=1)))
    return mesh.points[[face for face in faces if tuple(face) not in walls]]


def area(corners):
    return np.linalg.norm(np.cross(*np.diff(corners, axis=1).swapaxes(0, 1)), axis=1).sum() / 2


def compression_ratio(mesh):
    return area(mesh.points[mesh.faces[mesh.face_kind == Face.DIAPHRAGM]]) / area(entrance(mesh))


@pytest.mark.parametrize(
    "changes",
    [
        {"slit_profile": (2, 1)},
        {"slit_profile": (0.5, 2, 1), "slit_start_arc_mm": 4},
        {"slits": 12, "min_gap_mm": 0.7},
        {"layout": "annular", "slits": 4},
        {"layout": "annular", "slit_radii_mm": (5, 15, 24)},
    ],
    ids=str,
)
def test_any_entrance_keeps_the_compression_ratio(changes):
    # The plug's face has 2 % less area than the diaphragm, and the ratio is taken on the face.
    expected = 12 / (1 - 0.5e-3 / layout().driver.profile.radius) ** 2
    assert compression_ratio(mesh_wedge(layout(**changes), 2e-3)) == pytest.approx(
        expected, rel=0.01
    )


def test_the_papers_slit_has_the_papers_angle():
    assert layout().mean_slit_angle == pytest.approx(9.3773e-3, rel=1e-5)


def test_a_profile_sets_the_slits_angle_from_its_start_to_the_rim():
    points = entrance(wedge(2.0, slit_profile=(2, 1))).reshape(-1, 3)
    edge = points[points[:, 1] > 1e-9]
    angles = np.arctan2(edge[:, 1], edge[:, 0])[np.argsort(axis_distance(edge))]
    assert angles[0] / angles[-1] == pytest.approx(2, rel=1e-6)


def test_a_narrowest_gap_widens_the_slits_inner_end():
    assert layout(slits=12).narrowest_entrance < 0.55e-3
    points = entrance(mesh_wedge(layout(0.7, slits=12), 2e-3)).reshape(-1, 3)
    assert 2 * points[points[:, 1] > 1e-9, 1].min() == pytest.approx(0.71e-3, abs=0.01e-3)


def test_annular_slits_are_where_and_as_wide_as_the_user_says():
    mesh = wedge(2.0, layout="annular", slits=2, slit_radii_mm=(9, 20), slit_widths_mm=(0.8, 1.2))
    corners = entrance(mesh)
    inner = axis_distance(corners.mean(axis=1)) < 15e-3
    for chosen, radius, width in ((inner, 9e-3, 0.8e-3), (~inner, 20e-3, 1.2e-3)):
        radii = axis_distance(corners[chosen].reshape(-1, 3))
        assert (radii.min() + radii.max()) / 2 == pytest.approx(radius, rel=1e-3)
        assert area(corners[chosen]) * mesh.copies == pytest.approx(
            2 * np.pi * radius * width, 1e-3
        )


@pytest.mark.parametrize("name", ["radial", "annular"])
def test_a_search_starts_from_the_given_entrance(name):
    given = wedge(2.0, layout=name)
    same = given.layout.with_entrance(given.layout.entrance_box()[0])
    np.testing.assert_allclose(
        same.baseline(given.points), given.layout.baseline(given.points), atol=1e-12
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"chamber_depth_mm": 6}, "chamber_depth"),
        ({"plug_length_mm": 7}, "plug_length"),
        ({"nose_radius_mm": 13}, "nose_radius"),
        ({"slit_start_arc_mm": 28}, "start_arc"),
        ({"compression_ratio": 1.2}, "compression_ratio"),
        ({"min_gap_mm": 0.5}, "count"),
        ({"slit_profile": (1000, 1, 1, 1, 1, 1, 1, 1)}, "profile"),
        ({"slit_radii_mm": (5,)}, "radii"),
        ({"layout": "annular", "slits": 9}, "count"),
        ({"layout": "annular", "slit_radii_mm": (9, 5, 20)}, "radii"),
        ({"layout": "annular", "slit_radii_mm": (9, 9.2, 20)}, "radii"),
        ({"layout": "annular", "slit_widths_mm": (1, 1)}, "widths"),
        ({"layout": "annular", "min_gap_mm": 1}, "compression_ratio"),
    ],
    ids=str,
)
def test_impossible_geometry_names_its_field(changes, field):
    assert [problem.field for problem in layout(**changes).problems()] == [field]


def test_the_most_slits_that_a_gap_allows_is_the_number_in_the_message():
    crowded = layout(0.5)
    most = int(crowded.problems()[0].allowed.split(":")[0].split()[-1])
    fits = [
        not replace(crowded, slits=replace(crowded.slits, count=n)).problems()
        for n in (most, most + 1)
    ]
    assert fits == [True, False]
