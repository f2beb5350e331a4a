import csv
from pathlib import Path

import numpy as np
from stored_units import assert_units_are_udunits
from workflow.running import PPIPE, run

from ppipe.artifacts.netcdf import read_dataset
from ppipe.config.reading.yaml_file import read_study_file
from ppipe.pipeline.plan import Plan
from ppipe.study.cases import expand

STUDY = """
study: grid
mesh: {size_mm: 2.5}
frequencies: {evaluation: 5}
designs: []
parameters:
  geometry.slits: [12, 16]
  target.ratio: [4, 8]
"""


def test_a_failed_case_leaves_a_gap_that_the_next_run_fills(tmp_path):
    study = tmp_path / "grid.yaml"
    study.write_text(STUDY)
    files = Plan(expand(read_study_file(study), tmp_path)).case_results
    doomed = tmp_path / files["2/baseline/design"]
    obstacle = doomed.with_name(".design.nc.lock")
    obstacle.mkdir(parents=True)
    results = tmp_path / "results" / "grid"

    assert "Failed: baseline" in run(tmp_path, *PPIPE, "run", study, succeeds=False)
    partial = read_dataset(results / "comparison.nc").sel(design="baseline")
    assert partial["status"].to_numpy().tolist() == [["done", "done"], ["failed", "failed"]]
    assert np.isnan(partial["max_deviation_db"].sel({"geometry.slits": 16})).all()

    obstacle.rmdir()
    assert "] mesh" not in run(tmp_path, *PPIPE, "run", study)
    whole = read_dataset(results / "comparison.nc").sel(design="baseline")
    assert whole["max_deviation_db"].dims == ("geometry.slits", "target.ratio")
    assert len(list(results.rglob("mesh.nc"))) == 2
    with (results / "comparison.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 4
    for row, name in zip(rows, [name for name in files if name.endswith("response")], strict=True):
        case = whole.sel({key: float(row[key]) for key in ("geometry.slits", "target.ratio")})
        response = read_dataset(tmp_path / files[name])
        assert f'"ratio": {float(row["target.ratio"])}' in response.attrs["settings"]
        assert f"slits_{row['geometry.slits']}" in Path(row["folder"]).parent.name
        assert case["max_deviation_db"] == response.attrs["max_deviation_db"]
        np.testing.assert_array_equal(case["ideal_real"], response["ideal_real"])
    assert (results / "comparison.png").read_bytes().startswith(b"\x89PNG")
    assert_units_are_udunits(results)
