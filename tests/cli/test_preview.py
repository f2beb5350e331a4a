import json
import math

import numpy as np
import pytest
import shapely
from PIL import Image

from ppipe.cli import main
from ppipe.report.preview.gathering import gather_preview
from ppipe.report.preview.sheet import draw_preview
from ppipe.study.checking.validation import read_geometry

DOME = {
    "layout": "annular",
    "diaphragm_diameter_mm": 44,
    "dome_height_mm": 9.1,
    "exit_diameter_mm": 25.4,
    "plug_length_mm": 24,
    "chamber_depth_mm": 0.4,
    "compression_ratio": 10,
}
CROSSING = {"layout": "annular", "profile_mm": [[0, 0], [10, 5], [10, 0], [0.5, 4.75], [20, 9]]}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(name, **study):
        (tmp_path / "study.yaml").write_text(json.dumps({"study": "mine", **study}))
        return main([name, "study.yaml"]), *capsys.readouterr()

    return command


def preview_of(folder, **study):
    built = read_geometry(study, folder)
    return gather_preview(built, [], [fault.message for fault in built.faults])


def texts(preview):
    return {text.get_text() for axes in draw_preview(preview).axes for text in axes.texts}


def test_the_preview_prints_how_long_a_run_takes_and_where_its_picture_is(command):
    status, printed, _ = command("preview", geometry=DOME)
    duration, path = printed.splitlines()
    assert (status, path) == (0, "results/mine/preview.png")
    assert "minute" in duration
    assert Image.open(path).width == 1800


def test_the_drawing_carries_the_dimensions_that_were_measured(tmp_path):
    horn = {"kind": "conical", "length_mm": 100, "mouth_area_cm2": 25 * math.pi}
    found = texts(preview_of(tmp_path, geometry=DOME, load=horn))
    assert {"Diaphragm ⌀ 44", "Height 9.1", "Exit ⌀ 25.4", "Plug length 24", "Mouth ⌀ 100"} <= found


@pytest.mark.parametrize("layout", ["annular", "radial"])
def test_the_slits_of_a_flat_face_open_the_area_that_the_ratio_asks_for(tmp_path, layout):
    preview = preview_of(tmp_path, geometry={"layout": layout, "dome_half_angle_deg": 0.1})
    opened = sum(shapely.Polygon(each).area for each in preview.entrance.openings)
    assert opened == pytest.approx(math.pi * 28**2 / 12, rel=0.01)
    first_mode = preview.modes_hz["Air in the chamber"][0]
    assert first_mode == pytest.approx(3.8317 * 343.2 / (2 * math.pi * 0.028), rel=0.002)


def test_an_impossible_study_fails_but_is_drawn(command, tmp_path):
    status, printed, error = command("preview", geometry=DOME | {"plug_length_mm": 8})
    assert status == 1 and "geometry.plug_length_mm is 8" in error
    pixels = np.asarray(Image.open(printed.strip()).convert("RGB"))[400:]
    assert (pixels == (0xD5, 0x5E, 0)).all(axis=2).sum() > 200  # the red ring, below the text


def test_slits_that_touch_are_marked_where_they_do(tmp_path):
    preview = preview_of(tmp_path, geometry=DOME | {"slit_radii_mm": [5, 5.3, 18]})
    assert 4.7 < preview.faults[0].places[0, 0] < 5.6  # both are about 1.1 mm wide
    assert len(preview.section.solids) == 3  # the ring between them has gone


def test_a_profile_that_crosses_itself_is_shown_as_it_was_read(tmp_path):
    preview = preview_of(tmp_path, geometry=CROSSING)
    assert preview.sketches[0].layers[""][0] == pytest.approx(np.array(CROSSING["profile_mm"]))
    assert preview.faults[0].places[0] == pytest.approx([5, 2.5], abs=0.01)


def test_a_users_own_plug_is_drawn_as_closed_outlines(tmp_path):
    rows = "0,1\n8,1\n4,20\n0,20\n\n10,1\n22,1\n22,20\n10,20\n"
    (tmp_path / "plug.csv").write_text(rows)
    flat = {"profile_mm": [[0, 0], [20, 0]], "chamber_depth_mm": 1, "exit_diameter_mm": 20}
    own = {"layout": "annular", "plug_length_mm": 20, "section_file": "plug.csv"}
    preview = preview_of(tmp_path, geometry=flat | own)
    assert preview.section.slits == [pytest.approx((9, 1, 2))]
    lengths = [shapely.LineString(each).length for each in preview.sketches[0].layers[""]]
    assert lengths == pytest.approx([31 + math.hypot(4, 19), 62])


def test_a_file_that_makes_no_sense_is_shown_as_it_is(tmp_path):
    (tmp_path / "cone.csv").write_text("".join(f"{r},{z}\n" for r, z in CROSSING["profile_mm"]))
    preview = preview_of(tmp_path, geometry={"layout": "annular", "profile_file": "cone.csv"})
    assert preview.faults[0].places[0] == pytest.approx([5, 2.5], abs=0.01)
    assert "cone.csv, in its own coordinates" in texts(preview)


def test_check_gives_a_foils_first_mode_and_says_when_the_dome_is_rigid(command):
    assert "rigid" in command("check", geometry=DOME)[1]
    foil = {"material": "titanium", "thickness_um": 30, "breakup_hz": 19500}
    assert "first mode at 19.5 kHz" in command("check", geometry=DOME, diaphragm=foil)[1]


def test_check_says_which_designs_of_a_robust_study_stay_nominal(command):
    assert (
        "not apply to power and tracking_lossless"
        in command("check", objective={"robust": True})[1]
    )


@pytest.mark.parametrize(("designs", "warns"), [(["tracking"], True), (["system"], False)])
def test_an_unreachable_target_warns_where_it_is_used(command, designs, warns):
    errors = command("check", geometry=DOME, frequencies={"min_hz": 1000}, designs=designs)[2]
    assert ("target.ratio: projected" in errors) == warns
