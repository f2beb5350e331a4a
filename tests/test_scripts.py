"""ppipe inside other people's scripts."""

from concurrent.futures import ThreadPoolExecutor

import gmsh
import pytest
import xarray as xr

import ppipe

COARSE = {"mesh": {"size_mm": 2.5}, "frequencies": {"optimization": 4, "evaluation": 5}}


def mesh(slits=32):
    return ppipe.Model(**COARSE, geometry={"slits": slits}).mesh()


def test_a_users_gmsh_session_survives_and_does_not_change_the_mesh(tmp_path, monkeypatch):
    alone = mesh()
    monkeypatch.setenv("GMSH_HOME", str(tmp_path))
    preferences = tmp_path / ".gmsh-options"
    preferences.touch()
    options = {"Mesh.MeshSizeMax": 0.7, "Mesh.ElementOrder": 2, "General.Terminal": 1}
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for name in ("horn", "baffle"):
            gmsh.model.add(name)
            gmsh.model.occ.addBox(0, 0, 0, 900, 900, 900)
            gmsh.model.occ.synchronize()
        gmsh.model.setCurrent("horn")
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        names = [*options, "Mesh.MinimumCirclePoints", "General.AbortOnError"]

        def state():
            values = [gmsh.option.getNumber(name) for name in names]
            return gmsh.model.list(), gmsh.model.getCurrent(), gmsh.model.getEntities(3), values

        before = state()
        xr.testing.assert_identical(mesh(), alone)
        assert state() == before
        assert preferences.exists()
    finally:
        gmsh.finalize()


def test_threads_get_the_meshes_that_one_would():
    counts = [12, 16, 20, 24]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(mesh, counts))
    for slits, found in zip(counts, together, strict=True):
        xr.testing.assert_identical(found, mesh(slits))


def test_all_that_a_model_returns_comes_back_from_a_file(tmp_path):
    model = ppipe.Model(**COARSE, optimizer={"max_evaluations": 2})
    made = [model.mesh(), model.baseline(), model.sweep(), model.optimize()]
    for dataset in (*made, ppipe.taylor_test(model)):
        ppipe.save(dataset, tmp_path / "once.nc")
        once = ppipe.load(tmp_path / "once.nc")
        xr.testing.assert_equal(once, dataset)
        ppipe.save(once, str(tmp_path / "twice.nc"))
        xr.testing.assert_identical(ppipe.load(tmp_path / "twice.nc"), once)


def test_a_changed_complex_variable_is_saved_as_changed(tmp_path):
    response = ppipe.Model(**COARSE).sweep()
    response["pressure"] = 2j * response.pressure
    ppipe.save(response, tmp_path / "turned.nc")
    xr.testing.assert_equal(ppipe.load(tmp_path / "turned.nc").pressure, response.pressure)


def test_saving_over_a_folder_is_refused(tmp_path):
    with pytest.raises(ppipe.PpipeError, match="is a folder"):
        ppipe.save(xr.Dataset(), tmp_path)
