import numpy as np
import pytest

from benchmarks.verification.driver44 import GEOMETRY
from benchmarks.verification.shells import FORMER, TITANIUM
from ppipe.artifacts.diaphragm import load_motion
from ppipe.artifacts.netcdf import read_dataset
from ppipe.config.reading.problems import StudyError
from ppipe.config.slices import plain_values, restore_slice, take_slice
from ppipe.stages import diaphragm as stage
from ppipe.stages.job import Job
from ppipe.study.checking.validation import validate
from ppipe.study.diaphragm import motion_of, motion_settings


def checked(**diaphragm):
    return validate({"geometry": GEOMETRY, "diaphragm": diaphragm})


def motion(**diaphragm):
    return motion_of(checked(**diaphragm).settings)


def test_stated_properties_override_the_materials():
    titanium = {"young_gpa": 110, "density_kg_per_m3": 4500, "poisson": 0.34, "loss_factor": 0}
    disguised = motion(material="Kapton", thickness_um=30, **titanium)
    assert disguised.mode_frequencies == pytest.approx(motion(**TITANIUM).mode_frequencies)
    assert disguised.loss_factor == 0


@pytest.mark.parametrize(("edge", "measured"), [({}, 19_000), (FORMER, 9000)])
def test_the_stiffness_is_fitted_to_a_measured_break_up(edge, measured):
    fitted = motion(**TITANIUM, **edge, breakup_hz=measured)
    assert fitted.mode_frequencies[0] == pytest.approx(measured, rel=1e-5)
    assert fitted.foil_mass == pytest.approx(motion(**TITANIUM).foil_mass)


@pytest.mark.parametrize("size", [{}, {"coil_thickness_um": 400}])
def test_a_coil_has_its_stated_mass(size):
    found = motion(**TITANIUM, coil_length_mm=2.5, coil_mass_g=0.3, **size)
    assert found.mass[0, 0] - found.foil_mass == pytest.approx(0.3e-3)


@pytest.mark.parametrize(
    ("diaphragm", "message"),
    [
        ({"thickness_um": 120}, r"0\.8 g, but the diaphragm alone is heavier: 0\.959 g"),
        ({"coil_mass_g": 0.6}, r"with its former and coil is heavier: 0\.84 g"),
        ({"coil_length_mm": 2}, "also needs diaphragm.coil_mass_g"),
        ({"breakup_hz": 14}, "first mode is near 23800 Hz"),
        ({"thickness_um": 9000}, "too thick for a shell"),
        ({"thickness_um": 1, "young_gpa": 0.01}, "over the limit of 400"),
    ],
)
def test_an_impossible_diaphragm_is_refused_with_its_cause(diaphragm, message):
    with pytest.raises(StudyError, match=message):
        checked(**TITANIUM | diaphragm)


@pytest.mark.parametrize(
    ("diaphragm", "message"),
    [
        ({"thickness_um": 30}, "rigid, which leaves thickness_um without effect"),
        ({"material": "titanium"}, "29.3 is assumed"),
        (TITANIUM | {"former_thickness_um": 50}, "no effect without diaphragm.former_length_mm"),
        (TITANIUM | {"breakup_hz": 11_900}, "0.25 times the material's stiffness"),
    ],
)
def test_a_doubtful_diaphragm_gets_a_warning(diaphragm, message):
    assert any(message in warning for warning in checked(**diaphragm).warnings)


@pytest.mark.parametrize("diaphragm", [{}, TITANIUM])
def test_the_stage_stores_the_motion_from_its_slice_of_the_settings(tmp_path, diaphragm):
    settings, path = checked(**diaphragm).settings, tmp_path / "diaphragm.nc"
    sliced = restore_slice(take_slice(plain_values(settings), motion_settings(settings)))
    stage.run(Job(sliced, outputs={"diaphragm": path}))
    expected = motion_of(settings)
    for name, value in vars(load_motion(path)).items():
        assert np.array_equal(value, getattr(expected, name)), name
    assert read_dataset(path)["mode_frequency"].dims == ("mode",)
