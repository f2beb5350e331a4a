"""Refinement keeps the geometry and the wall."""

import numpy as np
import pytest

from benchmarks.verification.plugs import rough_design, solver, wedge
from ppipe.acoustics.helmholtz import OUTLET_MASS
from ppipe.cutfem.domain import MASS, WALL_MASS
from ppipe.design.workshop import Workshop
from ppipe.geometry.level_set import usable_level_set
from ppipe.geometry.refine import refined
from ppipe.geometry.wedge import signed_volumes


def test_every_cell_becomes_eight_of_equal_volume():
    mesh = wedge(2.0)
    finer, _ = refined(mesh, mesh.baseline)
    volumes = abs(signed_volumes(finer.points, finer.tetrahedra)).reshape(-1, 8)
    np.testing.assert_allclose(
        volumes.T * 8 / signed_volumes(mesh.points, mesh.tetrahedra), 1, 1e-9
    )


@pytest.mark.parametrize("layout", ["radial", "annular"])
def test_the_air_its_walls_and_its_ports_stay_exactly_what_they_were(layout):
    mesh = wedge(2.0, layout=layout)
    phi, coarse = usable_level_set(mesh, rough_design(mesh, 0)), solver(mesh)
    before, after = coarse.cavity(phi), Workshop(mesh, coarse).refine(phi)
    assert after.domain.size > 3 * before.domain.size
    assert after.ports.diaphragm_area == pytest.approx(before.ports.diaphragm_area, rel=1e-9)
    for form in (MASS, WALL_MASS, OUTLET_MASS):
        totals = (cavity.pencil.form(form).sum() for cavity in (after, before))
        assert next(totals) == pytest.approx(next(totals), rel=1e-9, abs=0)
