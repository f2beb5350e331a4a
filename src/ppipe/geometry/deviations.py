"""A design as it may come off a printer or out of assembly."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from ppipe.arrays import Reals
from ppipe.geometry.driver import in_section
from ppipe.geometry.entrance_edges import with_moved_entrances
from ppipe.geometry.knife_edges import with_nodes_on_knife_edges
from ppipe.geometry.offset import OffsetStep
from ppipe.geometry.wedge import Region, Wedge

_STEPS = 2  # a step is linear in the offset, so a second one halves its error at curved walls


class MovedWalls:
    """Each side of every wall moves into the air by half of `thickness`, square to itself.

    The entrance's edges are part of the mesh, so there the nodes move; elsewhere φ does. `wedge`
    is the moved mesh, which serves every design. How far an edge moves depends on the angle at
    which its wall leaves the plug face. That is taken from the level set `fitted_to`, or else from
    the baseline.
    """

    def __init__(self, wedge: Wedge, thickness: float, fitted_to: Reals | None = None) -> None:
        self.wedge, self._steps = wedge, []
        if not thickness:
            return
        offset = thickness / 2
        design = wedge.baseline if fitted_to is None else fitted_to
        points = with_moved_entrances(wedge, design, offset)
        if offset < 0 and wedge.layout.revolved:
            thinned = OffsetStep(wedge, wedge.points, points, offset)(wedge.baseline)[0]
            points = with_nodes_on_knife_edges(replace(wedge, points=points), thinned)
        self.wedge = replace(wedge, points=points)
        path = np.linspace(wedge.points, points, _STEPS + 1)
        self._steps = [OffsetStep(wedge, *ends, offset / _STEPS) for ends in pairwise(path)]

    def level_set(self, phi: Reals) -> tuple[Reals, sparse.csr_array]:
        """φ on the moved mesh, and its derivative by the φ given."""
        jacobian = sparse.eye_array(len(phi), format="csr")
        for step in self._steps:
            phi, derivative = step(phi)
            jacobian = derivative @ jacobian
        return phi, jacobian


def with_thicker_walls(wedge: Wedge, phi: Reals, thickness: float) -> tuple[Wedge, Reals]:
    """The mesh and the level set of `MovedWalls`, for one design."""
    moved = MovedWalls(wedge, thickness, phi)
    return moved.wedge, moved.level_set(phi)[0]


def with_deeper_chamber(wedge: Wedge, depth: float) -> Wedge:
    """The diaphragm sits further back along the axis."""
    driver = wedge.layout.driver
    nodes = wedge.nodes_of(wedge.region == Region.CHAMBER)
    points = wedge.points.copy()
    # A corner of the diaphragm may be further from the face than the chamber is deep.
    to_face = np.maximum(-driver.height_over_face(points[nodes]), 0)
    to_diaphragm = driver.profile.distance(in_section(points[nodes]))
    points[nodes, 2] -= depth * to_face / (to_face + to_diaphragm)
    return replace(wedge, points=points)
