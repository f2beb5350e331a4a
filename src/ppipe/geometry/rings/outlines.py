"""From a section of splines to a layout that the cut elements can mesh, and back from a φ."""

import numpy as np
import shapely

from ppipe.arrays import Reals
from ppipe.geometry import drawn_air
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.layouts.base import Slits
from ppipe.geometry.meshing import mesh_wedge
from ppipe.geometry.rings.section import Section
from ppipe.geometry.wedge import Wedge

SAMPLES = np.linspace(0, 1, 401)  # along a wall: its chords then sag by less than `_SAG`
_SAG = 0.002  # of the narrowest gap that a wall bounds: how far a chord may be from the spline


def layout_of_section(section: Section) -> Annular:
    walls = section.at(SAMPLES)[0]
    gaps = np.linalg.norm(walls[1::2] - walls[::2], axis=-1).min(axis=1).repeat(2)
    chains = map(shapely.get_coordinates, shapely.simplify(shapely.linestrings(walls), _SAG * gaps))
    frozen = tuple(tuple(map(tuple, chain.tolist())) for chain in chains)
    return Annular(section.chamber.driver, Slits(len(walls) // 2, walls=frozen))


def mesh_of_section(section: Section, size: float) -> Wedge:
    """A mesh that follows the walls, so that its baseline is the section exactly."""
    return mesh_wedge(layout_of_section(section), size)


def solids_of(wedge: Wedge, phi: Reals) -> list[Reals]:
    """The outlines in (r, z) of an annular design's bodies."""
    triangles, places = wedge.design_section, in_section(wedge.points)
    driver = wedge.layout.driver
    air = shapely.union_all([_air_in(places[nodes], phi[nodes]) for nodes in triangles])
    side = drawn_air.box_side(driver, wedge.layout.outline()[:, 0].max() + driver.chamber_depth)
    sliver = drawn_air.SLIVER * driver.chamber_depth
    solid = drawn_air.hold_all(driver, side).difference(air.buffer(sliver, join_style="mitre"))
    bodies = drawn_air.polygons_in(solid.buffer(sliver, join_style="mitre"))
    return [shapely.get_coordinates(body.exterior) for body in bodies]


def _air_in(corners: Reals, phi: Reals) -> shapely.Geometry:
    points = list(corners[phi < 0])
    for a, b in ((0, 1), (1, 2), (2, 0)):
        if (phi[a] < 0) != (phi[b] < 0):
            points.append((phi[b] * corners[a] - phi[a] * corners[b]) / (phi[b] - phi[a]))
    return shapely.MultiPoint(points).convex_hull
