"""Rings of splines as a level set on a mesh that does not follow them."""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ppipe.arrays import Reals
from ppipe.geometry.driver import in_section
from ppipe.geometry.layouts.annular import Annular
from ppipe.geometry.level_set import makeable_level_set
from ppipe.geometry.rings.outlines import SAMPLES, layout_of_section
from ppipe.geometry.rings.section import Section
from ppipe.geometry.wedge import Wedge

_LATTICE = 7  # points along a triangle's edge: two or three then lie in the band on each side
_BAND = 0.2  # cells from the wall, within which the fit counts. Half or twice that does as well
_OPEN = 0.1  # cells: φ below zero by this much is safely air


def level_set_on(wedge: Wedge, section: Section) -> Reals:
    """The section as near as another mesh with the same entrances can hold it."""
    phi = _fitted_distance(wedge, layout_of_section(section))
    # A neck may be narrower than a cell. The nodes nearest to its middle keep it open.
    walls, places = section.at(SAMPLES)[0], in_section(wedge.points)
    middles = shapely.linestrings((walls[::2] + walls[1::2]) / 2)
    edges = wedge.design_edges
    crossed = edges[
        shapely.STRtree(shapely.linestrings(places[edges])).query(middles, "intersects")[1]
    ]
    nearer = crossed[np.arange(len(crossed)), phi[crossed].argmin(axis=1)]
    nearer = nearer[~wedge.held_nodes[nearer]]
    phi[nearer] = np.minimum(phi[nearer], -_OPEN * wedge.size)
    return makeable_level_set(wedge, wedge.tied(phi))


def _fitted_distance(wedge: Wedge, rings: Annular) -> Reals:
    """The signed distance, fitted near the walls. Its nodal values would shave every bend."""
    phi = np.where(wedge.held_nodes, wedge.baseline, rings.baseline(wedge.points))
    near = wedge.design_section[abs(phi[wedge.design_section]).min(axis=1) < wedge.size]
    steps = [(i, j, _LATTICE - 1 - i - j) for i in range(_LATTICE) for j in range(_LATTICE - i)]
    shares = (np.array(steps) + 1 / 3) / _LATTICE
    distances = rings.baseline((shares @ wedge.points[near]).reshape(-1, 3))
    entries = np.tile(shares.ravel(), len(near)), near.repeat(len(shares), axis=0).ravel()
    sampled = sparse.csr_array(
        (*entries, 3 * np.arange(len(distances) + 1)), (len(distances), len(phi))
    )
    free = np.setdiff1d(near, np.flatnonzero(wedge.held_nodes))
    weights = sparse.diags_array((1 + (distances / (_BAND * wedge.size)) ** 2) ** -2)
    weighted = sampled[:, free].T @ weights
    misfit = weighted @ (distances - sampled @ phi)
    phi[free] += spsolve(sparse.csc_array(weighted @ sampled[:, free]), misfit)
    return wedge.tied(phi)
