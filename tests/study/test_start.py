import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.meshes import layout_to_json
from ppipe.artifacts.netcdf import write_dataset
from ppipe.artifacts.provenance import Provenance, file_digest
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.study.checking.validation import validate
from ppipe.study.geometry import layout_of
from ppipe.study.start import start_files

OLD = Path("results/old")


def store_mesh(path, value=0.0):
    mesh = xr.Dataset({"baseline": ("node", np.full(4, value), {"units": "m"})})
    mesh.attrs["layout"] = layout_to_json(layout_of(Settings()))
    write_dataset(path, mesh, "mesh", Provenance())


def store_design(folder, mesh):
    made_from = Provenance(inputs={"mesh": file_digest(mesh)})
    write_dataset(folder / "design.nc", design_dataset(np.ones(4)), "design", made_from)


def files_of(start, folder=Path()):
    found = start_files(validate({"optimizer": {"start": str(start)}}, folder).settings)
    return [path.relative_to(Path.cwd()) for path in found.values()]


@pytest.fixture(autouse=True)
def old_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    store_mesh(OLD / "mesh.nc")
    store_design(OLD / "system", OLD / "mesh.nc")


@pytest.mark.parametrize(
    "typed", ["results/old/system/", "results\\old\\system", "results/old/system/design.nc"]
)
def test_a_start_is_found_however_it_is_typed_and_wherever_the_study_file_is(typed):
    assert files_of(typed, Path("elsewhere")) == [OLD / "system/design.nc", OLD / "mesh.nc"]


def test_a_case_of_a_parameter_study_finds_its_own_mesh_among_the_others():
    for value, name in enumerate("ab", 1):
        store_mesh(OLD / "cases" / name / "mesh.nc", value)
    store_design(OLD / "cases/c/tracking", OLD / "cases/b/mesh.nc")
    assert files_of(OLD / "cases/c/tracking")[1] == OLD / "cases/b/mesh.nc"


@pytest.mark.parametrize(
    ("start", "spoil", "message"),
    [
        ("results/new/system", lambda: None, "there is no folder"),
        (OLD, lambda: None, "one of its folders: system"),
        (OLD / "system", lambda: store_mesh(OLD / "mesh.nc", 1.0), "is not the mesh that"),
        (OLD / "system", lambda: (OLD / "mesh.nc").unlink(), "there is no .*mesh.nc"),
        (OLD / "system", lambda: shutil.copy(OLD / "mesh.nc", OLD / "system/design.nc"), "a mesh"),
    ],
)
def test_an_unusable_start_is_refused_before_any_work(start, spoil, message):
    spoil()
    with pytest.raises(PpipeError, match=f"optimizer.start: .*{message}"):
        files_of(start)
