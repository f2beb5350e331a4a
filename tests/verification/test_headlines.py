import json
from pathlib import Path

import pytest

from benchmarks.headlines import verdict


def test_the_snapshot_of_the_paper_s_study_holds_its_headline():
    held, line = verdict(Path(__file__).parents[2] / "results" / "reference")
    assert held, line


@pytest.mark.parametrize(("figure", "held"), [(0.25, True), (0.26, False), (None, False)])
def test_a_study_holds_its_headline_only_with_a_figure_within_the_limit(tmp_path, figure, held):
    designs = {"system": {"system": {"worst_deviation_db": figure}}}
    summary = {"study": "robust_annular", "designs": designs}
    (tmp_path / "summary.json").write_text(json.dumps(summary))
    assert verdict(tmp_path)[0] is held


def test_a_study_that_has_not_run_does_not_pass(tmp_path):
    held, line = verdict(tmp_path)
    assert not held
    assert "Run the study first" in line
