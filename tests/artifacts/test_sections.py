"""The sheet of sections: true to scale, and cut where its captions say."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from coarse_plugs import DRIVER, coarse_wedge, wavy
from manifold3d import CrossSection
from shaped_plugs import baseline

from ppipe.artifacts.sections import write_dxf, write_outline, write_svg
from ppipe.formats.sketch import read_sketch
from ppipe.geometry.planar import polygon_area_and_moment
from ppipe.solid.mount import Mount
from ppipe.solid.plug import build_plug, meridian_section
from ppipe.solid.sections import cross_sections
from ppipe.solid.struts import Struts

OUTSIDE = 1e3 * DRIVER.on_face(DRIVER.profile.length)[0] + 2


@pytest.fixture(scope="module")
def wedge():
    return coarse_wedge("radial", 13)


@pytest.fixture(scope="module")
def sections(wedge):
    return cross_sections(build_plug(wedge, wavy(wedge, 0), Mount(2), Struts(0.6)))


def test_the_svg_is_in_millimetres_and_its_meridians_differ_by_the_fin(wedge, sections, tmp_path):
    write_svg(tmp_path / "sections.svg", sections, "<plug>")
    svg = ElementTree.parse(tmp_path / "sections.svg").getroot()
    _, _, width, height = svg.get("viewBox").split()
    assert (svg.get("width"), svg.get("height")) == (f"{width}mm", f"{height}mm")
    assert svg.findtext("{*}title") == "<plug>"

    def drawn(name):
        loops = svg.find(f"{{*}}g[@id='{name}']/{{*}}path").get("d").split("Z")[:-1]
        return CrossSection([np.array(re.findall(r"(\S+),(\S+)", loop), float) for loop in loops])

    slit, fin = drawn("through-a-slit"), drawn("through-a-fin")
    assert fin.bounds() == pytest.approx((0, 0.5, OUTSIDE, 17), abs=0.01)
    outline_area = 1e6 * polygon_area_and_moment(wedge.layout.outline())[0]
    assert fin.area() - slit.area() == pytest.approx(outline_area, rel=0.01)
    assert drawn("z-10_40").num_contour() == 1 + 13


def test_the_dxf_has_a_layer_a_section_at_full_size(sections, tmp_path):
    write_dxf(tmp_path / "sections.dxf", sections)
    text = (tmp_path / "sections.dxf").read_text()
    vertices = np.array(re.findall(r"VERTEX\n8\n(.+)\n10\n(.+)\n20\n(.+)\n", text))
    assert set(vertices[:, 0]) == {section.name for section in sections}
    across = vertices[vertices[:, 0] == "z-10_40", 1:].astype(float)
    assert np.ptp(across, axis=0) == pytest.approx([2 * OUTSIDE] * 2, abs=0.01)
    assert text.count("POLYLINE") == sum(len(section.outlines) for section in sections)


@pytest.mark.parametrize("shape", ["dome", "ring"])
def test_an_outline_reads_back_in_the_plugs_own_frame(shape, tmp_path):
    section = meridian_section(*baseline(shape), Mount(2))
    write_outline(tmp_path / "outline.dxf", section.to_polygons())
    outlines = read_sketch(tmp_path / "outline.dxf", None, None, None, closed=True).curves
    read = CrossSection([1e3 * outline for outline in outlines])
    assert read.num_contour() == section.num_contour()
    assert (read - section).area() + (section - read).area() < 0.02
