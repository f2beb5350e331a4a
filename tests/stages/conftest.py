from functools import partial

import pytest

from benchmarks.verification.plugs import wedge
from ppipe.artifacts.designs import design_dataset
from ppipe.artifacts.meshes import mesh_dataset
from ppipe.artifacts.netcdf import write_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.config.settings import Settings
from ppipe.stages import response
from ppipe.stages.job import Job


@pytest.fixture
def coarse_mesh_file(tmp_path):
    write_dataset(tmp_path / "mesh.nc", mesh_dataset(wedge(2.0)), "mesh", Provenance())
    return tmp_path / "mesh.nc"


@pytest.fixture
def swept(tmp_path, sweep_into):
    return partial(sweep_into, tmp_path)


@pytest.fixture(scope="session")
def sweep_into():
    """Stores a mesh and a level set, runs the response stage, and gives the files by role."""

    def store(folder, mesh, phi, **settings):
        files = {role: folder / f"{role}.nc" for role in ("mesh", "design", "response", "field")}
        write_dataset(files["mesh"], mesh_dataset(mesh), "mesh", Provenance())
        write_dataset(files["design"], design_dataset(phi), "design", Provenance())
        inputs = {role: files[role] for role in ("mesh", "design")}
        outputs = {role: files[role] for role in ("response", "field")}
        response.run(Job(Settings(**settings), "baseline", inputs, outputs))
        return files

    return store
