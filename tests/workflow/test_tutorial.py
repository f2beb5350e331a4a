"""Follows docs/tutorial.md: each block of YAML goes into the study, and each command is run."""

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
}
FRD = "results/my-driver/system/driver.frd"  # the run stops here, to be quick
yaml = YAML(typ="safe")


def follow(folder):
    """What the last command printed."""
    study = folder / "my-driver" / "study.yaml"
    for language, text in BLOCKS:
        if language == "yaml":
            yaml.dump(merge(merge(yaml.load(study), yaml.load(text)), COARSE), study)
            continue
        for program, *words in map(shlex.split, text.splitlines()):
            words += [FRD] * (words[0] == "run")
            printed = run(folder, *(PPIPE if program == "ppipe" else [program]), *words)
    return printed


def test_the_tutorial_leads_from_calipers_to_an_frd_file(tmp_path):
    assert "Freq(Hz) SPL(dB)" in follow(tmp_path)
    folder = (tmp_path / FRD).parent
    driver, design = (ppipe.load(folder / name) for name in ("system.nc", "design.nc"))
    frd = np.loadtxt(tmp_path / FRD, comments="*")
    np.testing.assert_allclose(frd[:, 1], driver.level, atol=1e-4)
    assert design.objective_end < design.objective_start
    assert driver.worst_deviation_db > driver.nominal_deviation_db

    still_to_make = run(tmp_path, *PPIPE, "run", "my-driver/study.yaml", "--dry-run")
    named = re.findall(r"`(results/\S+)`", PAGE) + [
        f"results/my-driver/system/{name}" for name in re.findall(r"`((?:plug|driver)\.\w+)`", PAGE)
    ]
    assert not [path for path in named if not ((tmp_path / path).exists() or path in still_to_make)]


def test_the_values_that_the_tutorial_calls_the_presets_are_so():
    preset = yaml.load(CHECKOUT / "src/ppipe/config/presets/dome44.yaml")
    shown = [yaml.load(text) for language, text in BLOCKS if language == "yaml"]
    assert [block for block in shown if merge(preset, block) != preset] == [
        {"mounting": {"flange": "1inch"}}
    ]
