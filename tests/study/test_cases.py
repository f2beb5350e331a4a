from pathlib import Path

import pytest

from ppipe.config.reading.problems import StudyError
from ppipe.study.cases import expand


def study(parameters, **settings):
    return expand({**settings, "parameters": parameters}, Path())


def problems(parameters, **settings) -> str:
    with pytest.raises(StudyError) as error:
        study(parameters, **settings)
    return str(error.value)


def test_a_plain_study_is_one_case_without_axes():
    plain = expand({"geometry": {"slits": 12}}, Path())
    assert [case.settings.geometry.slits for case in plain.cases] == [12]
    assert plain.axes == {}


def test_cases_are_the_full_product_over_the_other_settings():
    found = study(
        {"geometry.slits": [12, 16], "geometry.chamber_depth_mm": ["0,4", "5e-1"]},
        geometry={"compression_ratio": 10},
    )
    assert found.axes == {"geometry.slits": [12, 16], "geometry.chamber_depth_mm": [0.4, 0.5]}
    geometries = [case.settings.geometry for case in found.cases]
    assert [(g.slits, g.chamber_depth_mm, g.compression_ratio) for g in geometries] == [
        (12, 0.4, 10),
        (12, 0.5, 10),
        (16, 0.4, 10),
        (16, 0.5, 10),
    ]


def test_a_section_varies_settings_that_belong_together():
    found = study({"geometry": [{"layout": "radial"}, {"layout": "annular", "slits": 4}]})
    assert found.axes == {"geometry": ["layout=radial", "layout=annular, slits=4"]}
    assert [case.settings.geometry.slits for case in found.cases] == [32, 4]


def test_words_and_numbers_on_one_axis_become_text():
    assert study({"target.ratio": ["exit", 6]}).axes == {"target.ratio": ["exit", "6"]}


def test_an_impossible_combination_is_skipped_with_a_warning():
    found = study({"geometry.layout": ["radial", "annular"], "geometry.slits": [4, 32]})
    assert [case.index for case in found.cases] == [0, 1, 2]
    assert "(geometry.layout: annular; geometry.slits: 32) is skipped" in found.warnings[0]


def test_values_that_no_case_can_use_are_listed_with_the_other_errors():
    message = problems({"geometry.slits": [12, "many"], "mesh.size_mm": [1, -1], "mesh.sise": [1]})
    assert "3 errors" in message
    assert all(text in message for text in ("many", "-1", "mesh.sise"))


@pytest.mark.parametrize(
    ("parameters", "reason"),
    [
        ({"mesh.size_mm": [1, "1.0"]}, "lists 1.0 twice"),
        ({"designs": [["power"], []]}, "designs cannot vary"),
        ({"mesh": [1, 2]}, "it is a section"),
        ({"geometry.slits": [*range(1, 101)], "motor.re_ohm": [*range(1, 101)]}, "10,000 cases"),
    ],
)
def test_a_faulty_list_is_refused_with_its_reason(parameters, reason):
    assert reason in problems(parameters)
