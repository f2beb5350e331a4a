"""The drawing of an annular design's section."""

from dataclasses import replace

import numpy as np
import pytest
from report.synthetic import make_study, with_datasets

from ppipe.artifacts.splines import with_section
from ppipe.geometry.rings.chamber import Chamber
from ppipe.geometry.rings.projection import level_set_on
from ppipe.geometry.rings.section import Section
from ppipe.report.figures.section import draw_design_section

ENDS_MM = [(2, 15), (4, 14), (5, 14), (7.5, 14), (8.5, 14), (13, 15)]  # of each wall, in (r, z)


def test_the_table_gives_the_sizes_of_the_splines_and_not_of_their_level_set():
    study = make_study(layout="annular")
    layout = study.wedge.layout
    chamber, lips = Chamber(layout.driver), layout.driver.face.along(layout.edges).reshape(1, -1)
    walls = np.linspace(chamber.face(lips), 1e-3 * np.array([ENDS_MM]), 4, axis=2)
    section = Section(chamber, lips, walls)
    design = study.main.design.assign(phi=("node", level_set_on(study.wedge, section)))

    def end_of_second_ring(design):
        drawn = with_datasets(study, "tracking", design=design)
        texts = draw_design_section(drawn, replace(drawn.main, part=None)).texts
        return [float(text.get_text()) for text in texts[2 :: len(texts) // 6]][-2:]

    diameter_and_to_exit = 9.0, 1e3 * layout.driver.plug_length - 14
    exact = end_of_second_ring(with_section(design, section))
    assert exact == pytest.approx(diameter_and_to_exit, abs=0.015)
    assert end_of_second_ring(design) != pytest.approx(diameter_and_to_exit, abs=0.05)
