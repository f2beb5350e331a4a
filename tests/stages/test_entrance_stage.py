"""The entrance stage, and the mesh that follows from it."""

import pytest

from ppipe.artifacts.meshes import load_mesh
from ppipe.artifacts.netcdf import read_dataset
from ppipe.config.settings import Settings
from ppipe.errors import PpipeError
from ppipe.stages import entrance, mesh
from ppipe.stages.job import Job


def settings(**search):
    search = {"search": True, "mesh_size_mm": 2.5, "candidates": 4, "evaluations": 3} | search
    return Settings(entrance=search, mesh={"size_mm": 2.5}, frequencies={"optimization": 9})


def test_the_mesh_gets_the_best_entrance_that_was_tried(tmp_path):
    files = {"entrance": tmp_path / "entrance.nc"}
    entrance.run(Job(settings(), outputs=files))
    mesh.run(Job(settings(), inputs=files, outputs={"mesh": tmp_path / "mesh.nc"}))

    tried, layout = read_dataset(files["entrance"]), load_mesh(tmp_path / "mesh.nc").layout
    best = tried["objective"].values.argmin()
    assert tried.sizes["candidate"] == 4 and best > 0
    assert layout.entrance_box()[0] == pytest.approx(tried["numbers"].values[best])
    assert layout.driver.compression_ratio == 12
    assert layout.narrowest_entrance >= 0.08e-3


def test_a_search_that_can_build_nothing_names_the_setting_to_change(tmp_path):
    with pytest.raises(PpipeError, match=r"entrance\.min_width_mm"):
        entrance.run(Job(settings(min_width_mm=3), outputs={"entrance": tmp_path / "entrance.nc"}))
    assert not list(tmp_path.iterdir())


def test_all_candidates_weigh_the_wavefront_by_one_scale(monkeypatch):
    scales, optimize = [], entrance.optimize

    def watched(problem, *arguments, **options):
        scales.append(problem.terms[-1].scale)
        return optimize(problem, *arguments, **options)

    monkeypatch.setattr(entrance, "optimize", watched)
    search = {"search": True, "mesh_size_mm": 3, "candidates": 3, "evaluations": 1}
    given = {"frequencies": {"optimization": 3}, "objective": {"wavefront_weight": 1}}
    entrance.entrance_candidates(Settings(entrance=search, **given))
    assert len(scales) > 1 and len(set(scales)) == 1
