import re

import pytest

from ppipe.config.presets import PRESETS
from ppipe.config.reading.keys import fields
from ppipe.errors import PpipeError
from ppipe.study.checking.validation import load_study, validate
from ppipe.study.commands import init_study
from ppipe.study.description import describe


@pytest.mark.parametrize(
    ("preset", "diaphragm_mm", "exit_mm"),
    [("paper", 53.5, 26), ("1inch", 44, 25.4), ("1.4inch", 75, 35.6), ("2inch", 100, 50.8)],
)
def test_each_preset_is_the_driver_that_it_names(tmp_path, preset, diaphragm_mm, exit_mm):
    checked = load_study(init_study(tmp_path / "new" / "driver", preset))
    assert checked.warnings == ()
    sizes = re.search(r"([\d.]+) mm diaphragm.* ([\d.]+) mm exit", describe(checked)).groups()
    assert [float(size) for size in sizes] == pytest.approx([diaphragm_mm, exit_mm], abs=0.15)


def test_the_default_preset_is_the_default_study(tmp_path):
    assert load_study(init_study(tmp_path / "paper")) == validate({})


def test_the_commented_lines_hold_every_key_at_its_default(tmp_path):
    path = init_study(tmp_path / "paper", all_keys=True)
    settings, _, example = path.read_text("utf-8").partition("#parameters")
    uncommented = re.sub(r"^( *)#(?=\w)", r"\1", settings, flags=re.MULTILINE)
    path.write_text(uncommented + "parameters" + example.replace("#", ""), "utf-8")
    read = load_study(path).settings
    assert read.parameters
    assert read.model_copy(update={"parameters": {}}) == validate({}).settings
    assert len(re.findall(r"^ *\w+: ", uncommented, re.MULTILINE)) == len(fields()) - 1


@pytest.mark.parametrize(
    ("folder", "name"), [("my plug; é", "my_plug_é"), ("reference", "my_driver"), ("012", "012")]
)
def test_the_study_takes_a_usable_form_of_the_folders_name(tmp_path, folder, name):
    assert load_study(init_study(tmp_path / folder)).settings.study == name


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_is_short_and_means_the_same_with_every_key_explained(tmp_path, preset):
    short, full = (init_study(tmp_path / str(n) / "a", preset, all_keys=n) for n in (False, True))
    assert len(short.read_text("utf-8").splitlines()) <= 40
    assert load_study(short) == load_study(full)


def test_init_never_overwrites(tmp_path):
    path = init_study(tmp_path)
    path.write_text("study: mine")
    for folder in (tmp_path, path):
        with pytest.raises(PpipeError, match=r"study\.yaml exists already"):
            init_study(folder, "1inch")
    assert path.read_text() == "study: mine"


def test_an_unknown_preset_lists_the_known_ones(tmp_path):
    with pytest.raises(PpipeError, match=", ".join(PRESETS)):
        init_study(tmp_path, "3inch")
