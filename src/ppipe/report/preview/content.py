"""What the preview shows, as plain data. Lengths are in mm, and curves are rows of (r, z)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ppipe.arrays import Reals


class MarkedFault(NamedTuple):
    message: str
    places: Reals


class Slit(NamedTuple):
    """Where an annular slit opens, on the plug's face."""

    radius: float
    z: float
    width: float


@dataclass(frozen=True)
class SectionView:
    diaphragm: Reals
    face: Reals
    chamber_depth: float
    plug_length: float
    exit_radius: float
    air: Sequence[Reals] = ()  # behind the face, with the solids drawn over it
    # The two halves differ for radial slits: one is cut through a slit, and the other a fin.
    solids: Sequence[Reals] = ()
    fins: Sequence[Reals] = ()
    slits: Sequence[Slit] = ()


@dataclass(frozen=True)
class Entrance:
    """The plug's face, seen along the axis."""

    caption: str
    openings: Sequence[Reals]  # outlines in (x, y)


@dataclass(frozen=True)
class SketchView:
    caption: str
    layers: Mapping[str, Sequence[Reals]]  # by name, if the reader could not choose among them
    axes: tuple[str, str] = ("r (mm)", "z (mm)")
    is_upright: bool = False  # as its file has it, and not with z downward


@dataclass(frozen=True)
class Preview:
    title: str
    lines: Sequence[str] = ()  # under the title
    section: SectionView | None = None
    entrance: Entrance | None = None
    horn: Reals | None = None  # its wall, with z from the plug's exit
    sketches: Sequence[SketchView] = ()
    band_hz: tuple[float, float] | None = None
    modes_hz: Mapping[str, Sequence[float]] = field(default_factory=dict)  # by what resonates
    faults: Sequence[MarkedFault] = ()
