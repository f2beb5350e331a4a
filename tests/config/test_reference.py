from pathlib import Path

import pytest

from ppipe.config.reading.keys import fields
from ppipe.config.reading.yaml_file import MAX_STUDY_BYTES, read_study_file
from ppipe.config.reading.yaml_nodes import MAX_NESTING, MAX_VALUES
from ppipe.config.reference import with_current_tables
from ppipe.config.sections.frequencies import MAX_FREQUENCIES
from ppipe.study.cases import expand
from ppipe.study.checking.checks import MAX_CELLS
from ppipe.study.checking.validation import load_study, validate

CONFIG = Path(__file__).parents[2] / "config"
PAGE = (CONFIG / "README.md").read_text("utf-8")


def test_the_key_reference_is_current():
    assert with_current_tables(PAGE) == PAGE, (
        "run python -m ppipe.config.reference config/README.md"
    )


def test_every_setting_is_explained():
    assert [key for key, field in fields().items() if not field.description] == []


def test_the_page_states_the_limits_in_force():
    counts = [f"{limit:,}" for limit in (MAX_CELLS, MAX_FREQUENCIES, MAX_VALUES)]
    for limit in (*counts, f"{MAX_STUDY_BYTES >> 20} MB", f"{MAX_NESTING} levels"):
        assert f"| {limit} |" in PAGE


def test_the_papers_study_file_states_the_defaults():
    assert load_study(CONFIG / "paper.yaml") == validate({})


@pytest.mark.parametrize("path", sorted(CONFIG.glob("*.yaml")), ids=lambda path: path.name)
def test_every_shipped_study_is_valid_and_named_like_its_file(path):
    assert expand(read_study_file(path), CONFIG).settings.study == path.stem
