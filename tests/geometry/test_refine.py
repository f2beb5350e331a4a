"""Refinement keeps the geometry and the wall."""

from dataclasses import replace

import numpy as np
import pytest
from diaphragms import study
from scipy.spatial import KDTree

from benchmarks.verification.plugs import rough_design, solver, wedge
from ppipe.acoustics.helmholtz import OUTLET_MASS
from ppipe.cutfem.domain import MASS, WALL_MASS
from ppipe.geometry.driver import in_section
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.refine import refined, refined_cell_count
from ppipe.geometry.wedge import signed_volumes
from ppipe.study.checking.validation import validate
from ppipe.study.geometry import layout_of


def test_every_cell_becomes_eight_of_equal_volume():
    mesh = wedge(2.0)
    finer, _ = refined(mesh, mesh.baseline)
    volumes = abs(signed_volumes(finer.points, finer.tetrahedra)).reshape(-1, 8)
    np.testing.assert_allclose(
        volumes.T * 8 / signed_volumes(mesh.points, mesh.tetrahedra), 1, 1e-9
    )


@pytest.mark.parametrize("layout", ["radial", "annular"])
def test_the_count_of_refined_cells_is_known_beforehand(layout):
    mesh = wedge(2.0, layout=layout)
    cells = len(refined(mesh, mesh.baseline)[0].tetrahedra)
    assert refined_cell_count(mesh.layout, len(mesh.tetrahedra)) == pytest.approx(cells, rel=0.02)


@pytest.mark.parametrize("layout", ["radial", "annular"])
def test_the_air_its_walls_and_its_ports_stay_exactly_what_they_were(layout):
    mesh = wedge(2.0, layout=layout)
    phi, coarse = usable_level_set(mesh, rough_design(mesh, 0)), solver(mesh)
    before, after = coarse.cavity(phi), coarse.refined(*refined(mesh, phi))
    assert after.domain.size > 3 * before.domain.size
    assert after.ports.diaphragm_area == pytest.approx(before.ports.diaphragm_area, rel=1e-9)
    for form in (MASS, WALL_MASS, OUTLET_MASS):
        totals = (cavity.pencil.form(form).sum() for cavity in (after, before))
        assert next(totals) == pytest.approx(next(totals), rel=1e-9, abs=0)


@pytest.mark.parametrize("bent", [False, True])
def test_every_edge_at_a_lip_or_a_knife_edge_is_split_at_a_fifth(bent):
    layout = layout_of(validate(study("dome")).settings)
    mesh = mesh_wedge(replace(layout, slits=replace(layout.slits, bent=bent)), 2e-3)
    finer, section = refined(mesh, mesh.baseline)[0], in_section(mesh.points)
    edges, new = mesh.design_edges, KDTree(in_section(finer.points))
    for corner in mesh.layout.walls.channels[:, :, [0, -1]].reshape(-1, 2):
        at_corner = np.linalg.norm(section[edges] - corner, axis=2) < 1e-9
        others = section[edges[at_corner[:, ::-1] & ~at_corner]]
        others = others[KDTree(mesh.layout.singular_points).query(others)[0] > 1e-9]
        assert new.query(0.8 * corner + 0.2 * others)[0].max() < 1e-9
