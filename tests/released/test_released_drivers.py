"""The whole driver, with its motor, foil, load and tolerances, is what the releases said it is."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import ppipe
from ppipe.attached.shell.structure import Structure
from ppipe.study.checking.validation import load_study
from ppipe.study.diaphragm import diaphragm_of, is_flexible
from ppipe.study.geometry import driver_of as driver_from
from ppipe.units import level_db

HERE = Path(__file__).parent
DESIGNS = {"horn": "system", "cone": "tracking", "drawn": "system"}
PRESETS = json.loads((HERE / "presets" / "drivers.json").read_text())
FIGURES = ("nominal_deviation_db", "worst_deviation_db", "combined_deviation_db")
TOLERANCE_DB = 0.02
NOTCH_DB = 20  # the depth of a deeper one hangs on the last digits of a near cancellation


def driver_of(folder, study, design, *overrides):
    target = f"results/{study.stem}/{design}/system.nc"
    command = [sys.executable, "-m", "ppipe", "run", study, target, "--config", *overrides]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return ppipe.load(folder / target)


@pytest.mark.parametrize("study", DESIGNS)
def test_a_stored_design_gives_its_stored_driver(study, tmp_path):
    folder = HERE / "results" / study / DESIGNS[study]
    start = f"optimizer={{start: {json.dumps(str(folder))}, max_evaluations: 0}}"
    found = driver_of(tmp_path, HERE / f"{study}.yaml", folder.name, start)
    stored = ppipe.load(folder / "system.nc")
    curves = ("level", "target_level", "rigid_level", "polar_level")
    for name in filter(stored.__contains__, curves):
        np.testing.assert_allclose(found[name], stored[name], atol=TOLERANCE_DB)
    np.testing.assert_allclose(found.impedance, stored.impedance, rtol=1e-3)
    for name in FIGURES:
        assert found.attrs[name] == pytest.approx(stored.attrs[name], abs=TOLERANCE_DB)


def gain_from_clamps_db(study):
    """The release left out that clamps stiffen a foil, which changes the area that it sweeps."""
    settings = load_study(study).settings
    if not is_flexible(settings):
        return 0.0
    diaphragm = diaphragm_of(settings.diaphragm, driver_from(settings).profile)
    now, then = (Structure(diaphragm, is_solid=each) for each in (True, False))
    return level_db(
        now.ripples(1)[:, 0] @ now.coil_shape() / (then.ripples(1)[:, 0] @ then.coil_shape())
    )


@pytest.mark.parametrize("preset", PRESETS)
def test_a_study_that_was_written_from_a_preset_describes_the_same_driver(preset, tmp_path):
    study, stored = HERE / "presets" / f"{preset}.yaml", PRESETS[preset]
    assert ppipe.Model(study).mesh().attrs["size"] == pytest.approx(stored["own_size_mm"] / 1e3)

    mesh = f"mesh={{size_mm: {stored['size_mm']}, max_refined_cells: 0}}"
    few = ("system={points: 6}", "frequencies={evaluation: 4}")
    found = driver_of(tmp_path, study, "baseline", mesh, *few)
    np.testing.assert_allclose(found.frequency, stored["frequency"], atol=1e-3)
    np.testing.assert_allclose(found.level, stored["level"], atol=TOLERANCE_DB)
    target = found.target_level - gain_from_clamps_db(study)
    np.testing.assert_allclose(target, stored["target_level"], atol=1e-3)
    np.testing.assert_allclose(abs(found.impedance), stored["impedance"], rtol=1e-3)
    assert list(found.scenario) == stored["scenarios"]
    for name in FIGURES:
        expected = pytest.approx(min(stored[name], NOTCH_DB), abs=TOLERANCE_DB)
        assert min(found.attrs[name], NOTCH_DB) == expected
