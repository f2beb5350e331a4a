"""Follows docs/tutorial.md: each block of YAML goes into the study, and each command is run."""

import json
import re
import shlex

import numpy as np
from ruamel.yaml import YAML
from workflow.running import CHECKOUT, PPIPE, run

import ppipe
from ppipe.study.checking.validation import merge

PAGE = (CHECKOUT / "docs" / "tutorial.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
COARSE = {
    "mesh": {"size_mm": 1.5, "max_refined_cells": 0},
    "frequencies": {"evaluation": 12},
    "system": {"points": 40},
    "optimizer": {"max_evaluations": 3},
    "tolerances": {"wall_mm": 0, "stiffness_percent": 0},
    "manufacturing": {"struts": "plain"},
}
REPORT = "results/my-driver/report.html"  # it needs all that the page names, but no figure
yaml = YAML(typ="safe")


def follow(folder):
    """What the last command printed."""
    study = folder / "my-driver" / "study.yaml"
    for language, text in BLOCKS:
        if language == "yaml":
            yaml.dump(merge(merge(yaml.load(study), yaml.load(text)), COARSE), study)
            continue
        for program, *words in map(shlex.split, text.splitlines()):
            words += [REPORT] * (words[0] == "run")
            printed = run(folder, *(PPIPE if program == "ppipe" else [program]), *words)
    return printed


def test_the_tutorial_leads_from_calipers_to_an_frd_file(tmp_path):
    assert "Freq(Hz) SPL(dB)" in follow(tmp_path)
    results = tmp_path / "results" / "my-driver"
    for path in re.findall(r"`results/my-driver/(\S+)`", PAGE):
        assert (results / path).exists(), path
    for name in re.findall(r"`((?:plug|driver)\.\w+)`", PAGE):
        assert (results / "system" / name).stat().st_size, name

    driver = ppipe.load(results / "system" / "system.nc")
    frd = np.loadtxt(results / "system" / "driver.frd", comments="*")
    np.testing.assert_allclose(frd[:, 1], driver.level, atol=1e-4)
    design = json.loads((results / "summary.json").read_text())["designs"]["system"]
    assert design["objective_end"] < design["objective_start"]
    assert design["system"]["worst_deviation_db"] > design["system"]["nominal_deviation_db"]


def test_the_values_that_the_tutorial_calls_the_presets_are_so():
    preset = yaml.load(CHECKOUT / "src/ppipe/config/presets/dome44.yaml")
    shown = [yaml.load(text) for language, text in BLOCKS if language == "yaml"]
    assert [block for block in shown if merge(preset, block) != preset] == [
        {"mounting": {"flange": "1inch"}}
    ]
