"""A design whose entrances are not the study's: export, figures and page use its own mesh."""

import base64
import re
from dataclasses import fields, replace

import ezdxf
import numpy as np
import pytest
import shapely
from report.synthetic import smooth_study

from ppipe.artifacts.meshes import mesh_dataset
from ppipe.artifacts.netcdf import write_dataset
from ppipe.artifacts.provenance import Provenance
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.meshing import mesh_wedge
from ppipe.report.figures.section import draw_design_section
from ppipe.report.loading import load_results
from ppipe.stages import export, figures, page, summary
from ppipe.stages.job import Job

SLITS_MM = [(5.0, 5.8), (10.0, 10.6)]  # radii: both run along the axis, to 12 mm from z = 0


def outlines(driver):
    """A centre body, a ring and an outer body, in m."""
    face, end = driver.face.points(), driver.plug_length
    whole = shapely.Polygon([*face, (0.04, face[-1, 1]), (0.04, end), (0, end)])
    air = [shapely.box(inner / 1e3, 0, outer / 1e3, 0.0125) for inner, outer in SLITS_MM]
    air.append(shapely.box(-1, 0.012, driver.exit_radius, 1))
    bodies = shapely.get_parts(whole.difference(shapely.union_all(air)))
    return tuple(tuple(body.exterior.coords[:-1]) for body in bodies)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    study, folder = smooth_study(), tmp_path_factory.mktemp("study")
    layout = study.wedge.layout
    slits = replace(layout.slits, count=2, outlines=outlines(layout.driver))
    own = mesh_wedge(Annular(layout.driver, slits), 2e-3)
    design = study.designs["system"].design.drop_vars("phi").assign_attrs(own_mesh=1)
    datasets = {
        f"{name}/{role.name}": (role.name, getattr(results, role.name))
        for name, results in study.designs.items()
        for role in fields(results)[1:]
    } | {
        "mesh": ("mesh", mesh_dataset(study.wedge)),
        "baseline/lossless": ("response", study.lossless),
        "system/mesh": ("mesh", mesh_dataset(own)),
        "system/design": ("design", design.assign(phi=("node", own.baseline))),
    }
    inputs = {role: folder / f"{role}.nc" for role in datasets}
    for role, (kind, dataset) in datasets.items():
        for variable in dataset.variables.values():
            variable.attrs.setdefault("units", "1")
        write_dataset(inputs[role], dataset, kind, Provenance())
    del inputs["system/mesh"]  # no rule names it
    roles = ("stl", "threemf", "vtu", "sections", "dxf", "outline", "rings", "step")
    outputs = {role: folder / role for role in roles} | {"part": inputs["system/part"]}
    given = {"mesh": inputs["mesh"], "design": inputs["system/design"]}
    export.run(Job(study.settings, "system", given, outputs))
    return study.settings, inputs, folder


def test_the_outline_has_one_closed_polyline_a_ring_at_the_designs_own_radii(stored):
    lines = ezdxf.readfile(stored[2] / "outline").modelspace().query('POLYLINE[layer=="plug"]')
    assert [line.is_closed for line in lines] == [True] * 3
    radii = sorted((min(r), max(r)) for r in ([p.x for p in line.points()] for line in lines))
    assert np.ravel(radii)[1:-1] == pytest.approx(np.ravel(SLITS_MM), abs=2e-3)
    assert len(list((stored[2] / "rings").iterdir())) == 3


def test_the_drawing_gives_the_designs_own_sizes(stored):
    study = load_results(*stored[:2])
    figure = draw_design_section(study, study.main)
    labels = [text.get_text() for text in figure.axes[0].texts]
    assert [label.split()[1] for label in labels if "slit" in label] == ["10.8", "20.6"]
    cells = [text.get_text() for text in figure.texts]
    _, inner, outer, _, end, to_exit = cells[2:24:4]  # each column's cell for the second ring
    assert (inner, outer, end, to_exit) == ("11.60", "20.00", "15.80", "5.00")
    assert cells[-2:] == ["W: thinnest wall 0.60, in a strut or the mount", "G: narrowest gap 0.60"]


def test_the_figures_and_the_page_lead_with_smoothness_and_draw_the_section(stored):
    settings, inputs, folder = stored
    for stage, role in ((summary, "summary"), (figures, "figures"), (page, "report")):
        stage.run(Job(settings, inputs=inputs, outputs={role: folder / role}))
        inputs = inputs | {"summary": folder / "summary"}
    pictures = {path.stem for path in (folder / "figures").glob("*.png")}
    assert pictures >= {"smoothness", "section", "shapes", "as_built"}
    text = (folder / "report").read_text("utf-8").partition("<script")[0]
    assert re.search("<dt>(.*?)</dt>", text)[1] == "Ripple, all tolerances at once"
    assert text.index("Smoothness: the whole") < text.index("against its target")
    assert 'href="system/rings/ring_3.step"' in text
    _, drawing = re.findall(r'<img src="data:image/svg\+xml;base64,([^"]*)"', text)
    assert "Plug length 17" in base64.b64decode(drawing).decode()
