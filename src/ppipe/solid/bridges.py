"""Where a short bar could cross each channel of an annular plug, in (r, z) (mm)."""

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import KDTree

from ppipe.arrays import Flags, Reals
from ppipe.geometry.planar import lengths_along, point_at

_SAMPLES = 2000  # round the outline of each ring
_SITES = 60  # along a channel, at most
_SQUARE = 0.9  # a bar may be longer than the shortest way across by 1 over this
_GRIP = 0.25  # how far a bar reaches into each wall, as a share of its length


@dataclass(frozen=True)
class Bars:
    """Each reaches from one wall to the other, and is `length` long in the sound's direction."""

    starts: Reals  # (n, 2)
    ends: Reals
    length: float

    @property
    def spans(self) -> Reals:
        return np.linalg.norm(self.ends - self.starts, axis=1)

    @property
    def across(self) -> Reals:
        return (self.ends - self.starts) / self.spans[:, None]

    @property
    def along(self) -> Reals:
        return self.across[:, ::-1] * [-1, 1]

    @property
    def corners(self) -> Reals:
        """(n, 4, 2), anticlockwise. The first and the last are at the start."""
        grip, half = _GRIP * self.length * self.across, self.length / 2 * self.along
        starts, ends = self.starts - grip, self.ends + grip
        return np.stack([starts - half, ends - half, ends + half, starts + half], axis=1)

    def only(self, chosen: Flags) -> "Bars":
        return Bars(self.starts[chosen], self.ends[chosen], self.length)


@dataclass(frozen=True)
class Channel:
    walls: tuple[CrossSection, CrossSection]
    starts: Reals  # the crossings, of which the first is the shortest
    ends: Reals

    def bars(self, length: float) -> Bars:
        """Those whose ends lie wholly in the walls."""
        bars = Bars(self.starts, self.ends, length)
        corners = bars.corners
        held = [
            wall.winding_number(points)
            for wall, (one, other) in zip(self.walls, ([0, 3], [1, 2]), strict=True)
            for points in np.linspace(corners[:, one], corners[:, other], 3)
        ]
        return bars.only(np.all(held, axis=0))

    def any_bars(self, length: float) -> Bars:
        """The same, or failing that the shortest."""
        held = self.bars(length)
        return held if len(held.starts) else Bars(self.starts[:1], self.ends[:1], length)


def channels_of(section: CrossSection) -> list[Channel]:
    """One fewer than the section has pieces: those that join them all by the shortest ways."""
    pieces = section.decompose()
    outlines = [KDTree(_sampled(piece)) for piece in pieces]
    distances = np.zeros((len(pieces),) * 2)
    for one, other in zip(*np.triu_indices(len(pieces), 1), strict=True):
        distances[one, other] = outlines[one].query(outlines[other].data[::5])[0].min() + 1e-6
    return [
        Channel((pieces[one], pieces[other]), *_crossings(outlines[one], outlines[other], section))
        for one, other in zip(*minimum_spanning_tree(distances).nonzero(), strict=True)
    ]


def _sampled(piece: CrossSection) -> Reals:
    outline = max(piece.to_polygons(), key=lambda loop: np.ptp(loop, axis=0).sum())
    closed = np.vstack([outline, outline[:1]])
    knots = lengths_along(closed)
    return point_at(closed, knots, np.linspace(0, knots[-1], _SAMPLES, endpoint=False))


def _crossings(one: KDTree, other: KDTree, section: CrossSection) -> tuple[Reals, Reals]:
    spans, nearest = other.query(one.data)
    starts, ends = one.data, other.data[nearest]
    square = np.flatnonzero(one.query(ends)[0] >= _SQUARE * spans)
    some = square[:: -(-len(square) // _SITES)]
    between = np.linspace(starts[some], ends[some], 12)[1:-1]
    in_air = ~np.any([section.winding_number(points) for points in between], axis=0)
    chosen = np.r_[spans.argmin(), some[in_air]]
    return starts[chosen], ends[chosen]
