"""The page in a real browser. One visit serves all the tests, because drawing it takes seconds."""

import io
import math
import shutil
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright
from report.synthetic import as_built, baseline_plug, make_study, with_attributes

from ppipe.artifacts.provenance import Provenance
from ppipe.config.slices import plain_values
from ppipe.report.page.document import render_page
from ppipe.report.summary.document import summarize

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
FLAGS = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-quic"]
HOSTILE = "</script><img src=x onerror='window.ran=1'><script>window.ran=1</script>{{ 7*7 }}&amp;é"
SECTIONS = [
    "response",
    "losses",
    "tolerances",
    "wavefront",
    "system",
    "convergence",
    "diaphragm",
    "directivity",
]
LAPTOP, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 740}

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="no chromium on PATH to open the page in")


@pytest.fixture(scope="module")
def study():
    study = as_built(make_study(load={"file": HOSTILE}), flexible=True, horn=True)
    study = with_attributes(study, "baseline", "system", load=HOSTILE, warnings=HOSTILE)
    study = with_attributes(study, "tracking", "design", stop_reason="budget")
    return replace(study, settings=study.settings.model_copy(update={"study": HOSTILE}))


@pytest.fixture(scope="module")
def visit(study, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "report.html"
    provenance = Provenance(plain_values(study.settings), image=HOSTILE)
    path.write_text(render_page(study, summarize(study), provenance), "utf-8")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS).new_page(
            viewport=LAPTOP
        )
        page.set_default_timeout(180_000)
        trouble = []
        page.on("console", lambda line: line.type == "error" and trouble.append(line.text))
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on("request", lambda sent: sent.url != path.as_uri() and trouble.append(sent.url))
        page.goto(path.as_uri())
        settle(page)
        yield page, trouble


@pytest.fixture
def page(visit):
    """No test passes if the page has logged an error or asked for anything."""
    page, trouble = visit
    yield page
    assert trouble == []


def settle(page):
    page.wait_for_selector("body[aria-busy=false]")


def plug_picture(page):
    shot = page.locator("#plug-view").screenshot()
    return np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), int)


def orange_share(picture):
    return (picture[..., 0] > picture[..., 2] + 60).mean()


def test_the_verdicts_and_warnings_come_first(page):
    first = page.locator("main > :first-child").inner_text()
    assert first.index("0.50 dB") < first.index("On target")
    assert page.locator("#headline .js-fill").count() >= 2
    assert "stopped on its budget" in first


def test_every_section_of_charts_has_drawn_curves(page):
    assert page.locator("#polars .contour").count() == 2
    for section in SECTIONS:
        charts = page.locator(f"#{section} .chart")
        assert 2 <= charts.count() == charts.filter(has=page.locator(".trace path")).count()


def test_users_text_stays_text(page):
    assert page.locator("h1").inner_text() == HOSTILE
    assert page.title().startswith(HOSTILE)
    for section in ("verdicts", "system", "settings", "provenance"):
        assert HOSTILE in page.locator(f"#{section}").inner_text()
    assert page.evaluate("window.ran") is None
    assert page.locator("img").count() == 0


def test_hovering_gives_the_values_at_that_frequency(page):
    page.locator("#response .chart .nsewdrag").first.hover(force=True)  # mid-band: 7.5 kHz
    label = page.locator("#response .hoverlayer .legend").text_content()
    assert "7.500" in label
    assert f"Tracking : {60 - 20 * math.log10(2) - 0.8:.2f}" in label


def test_the_field_shows_the_chosen_frequency_and_quantity(page):
    value_near_the_outlet = """() => {
        const { z, dx } = document.getElementById("field-view").data[0];
        return z[z.length / 2 + 20][Math.floor(40 / dx)];
    }"""
    assert page.locator("#field-frequency-value").inner_text() == "3.75 kHz"  # the baseline's worst
    page.fill("#field-frequency", "4")
    settle(page)
    assert page.locator("#field-frequency-value").inner_text() == "7.50 kHz"
    page.fill("#field-frequency", "0")
    settle(page)
    assert page.locator("#field-frequency-value").inner_text() == "3.75 kHz"
    assert page.evaluate(value_near_the_outlet) == pytest.approx(60, abs=0.2)
    page.select_option("#field-quantity", "phase")
    settle(page)
    assert page.evaluate(value_near_the_outlet) == pytest.approx(-360 * 3750 * 0.04 / 343.2, abs=2)


def test_the_diaphragm_moves_as_it_does_at_the_chosen_frequency(page):
    page.fill("#field-frequency", "8")
    settle(page)
    assert page.locator("#motion-view .gtitle").text_content() == "Peak 2.6 µm at 15.51 kHz"
    apex, *_, rim = page.evaluate("""() => {
        const [rest, extreme] = document.getElementById("motion-view").data.slice(-3);
        return rest.x.slice(0, 40).map((z, i) => extreme.x[i] - z);
    }""")
    assert apex / rim == pytest.approx(2.551, rel=0.02)


def test_the_plug_can_be_cut_open_and_turned(page):
    cut = plug_picture(page)
    assert orange_share(cut) > 0.01
    page.fill("#cut-angle", "0")
    settle(page)
    assert orange_share(plug_picture(page)) == 0
    page.fill("#cut-depth", "0.6")
    settle(page)
    sliced = plug_picture(page)
    assert orange_share(sliced) > 0.03

    box = page.locator("#plug-view").bounding_box()
    page.mouse.move(box["x"] + 300, box["y"] + 350)
    page.mouse.down()
    page.mouse.move(box["x"] + 300, box["y"] + 200, steps=2)
    page.mouse.up()
    assert (plug_picture(page) != sliced).any(axis=2).mean() > 0.05


@pytest.mark.parametrize(("degrees", "lowest_z"), [(360, -1), (180, -1), (100, 9), (93, 12.5)])
def test_a_cut_plug_is_closed_and_has_the_exported_solids_volume(page, study, degrees, lowest_z):
    enclosed_volume = """([angle, lowestZ]) => {
        const sector = readSector(STUDY.designs.baseline.plug);
        const { points, triangles } = assemble(sector, angle, lowestZ);
        const moved = points.map(([x, y, z]) => [x + 70, y - 40, z + 90]); // so that a hole counts
        const cones = triangles.map(([a, b, c]) => dot(moved[a], cross(moved[b], moved[c])) / 6);
        return cones.reduce((sum, cone) => sum + cone);
    }"""
    angle = math.radians(degrees)
    solid = baseline_plug(study.wedge).solid.trim_by_plane((0, 0, 1), lowest_z)
    if degrees < 360:
        solid = solid.trim_by_plane((0, 1, 0), 0)
        solid = solid.trim_by_plane((math.sin(angle), -math.cos(angle), 0), 0)
    assert page.evaluate(enclosed_volume, [angle, lowest_z]) == pytest.approx(solid.volume(), 2e-3)


def test_choosing_a_design_redraws_its_own_plots(page):
    deepest = "Math.min(...document.querySelector('#tolerances .chart').data.at(-1).y)"
    assert page.evaluate(deepest) == pytest.approx(-0.2)
    page.select_option("#design", "baseline")
    settle(page)
    assert page.evaluate(deepest) == pytest.approx(-1.5)
    assert set(page.locator(".shown-design").all_inner_texts()) == {"Baseline"}
    assert page.get_by_role("link", name="plug.stl").get_attribute("href") == "baseline/plug.stl"


def test_nothing_sticks_out_on_a_phone(page):
    page.set_viewport_size(PHONE)
    page.wait_for_function(
        "[...document.querySelectorAll('.main-svg')].every(svg => svg.clientWidth <= innerWidth)"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.set_viewport_size(LAPTOP)
