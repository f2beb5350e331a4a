"""What a printer would want to know of the exported part."""

from dataclasses import dataclass

import numpy as np
import trimesh

from ppipe.arrays import Reals
from ppipe.geometry.wedge import Region, Wedge, signed_volumes
from ppipe.solid.mount import Mount
from ppipe.solid.plug import Plug, build_plug
from ppipe.solid.struts import Struts
from ppipe.solid.thickness import EDGE_MARGIN, Narrowest, Sector, narrowest_gap, thinnest_wall
from ppipe.solid.triangles import Triangles
from ppipe.units import MM_PER_M

_PLAIN_MM = 3.0  # of the outer ring and the struts, unless the ruler would then stop at them


@dataclass(frozen=True)
class Inspection:
    """Measured on the solid, in millimetres."""

    watertight: bool
    pieces: int
    air_volume: float  # between the plug's face and its exit plane
    wall: Narrowest
    gap: Narrowest


def inspect(plug: Plug, exported: Triangles, taper: float) -> Inspection:
    """Measure the plug. Walls within `taper` (m) of the exit plane are exempt."""
    wall, gap = _narrowest(plug, taper)
    return Inspection(
        watertight=is_watertight(exported),
        pieces=plug.pieces,
        air_volume=plug.air_volume,
        wall=wall,
        gap=gap,
    )


def wall_and_gap(wedge: Wedge, phi: Reals, taper: float, wall_mm: float = 0) -> tuple[float, float]:
    """The thinnest wall and narrowest gap (mm) that a φ makes, if walls of `wall_mm` are asked."""
    plain = max(_PLAIN_MM, wall_mm)
    wall, gap = _narrowest(build_plug(wedge, phi, Mount(plain), Struts(plain)), taper)
    return wall.width, gap.width


def _narrowest(plug: Plug, taper: float) -> tuple[Narrowest, Narrowest]:
    # Beside a strut, an annular plug is the same all the way round.
    beside = plug.revolved and plug.revolved.strut_thickness / 2 + EDGE_MARGIN
    sector = Sector(0.0 if beside else plug.sector, beside or 0.0, plug.envelope.radius)
    below = plug.envelope.exit_z - taper * MM_PER_M
    return thinnest_wall(plug.solid, sector, below), narrowest_gap(plug.solid, sector)


def is_watertight(mesh: Triangles) -> bool:
    """Whether the mesh is closed and consistently oriented once equal vertices are joined."""
    joined = trimesh.Trimesh(mesh.points, mesh.corners, process=True)
    return bool(joined.is_watertight and joined.is_winding_consistent)


def simulated_air_volume(wedge: Wedge, phi: Reals) -> float:
    """The air inside the whole plug (m³), summed over the cells without building any surface."""
    volumes = signed_volumes(wedge.points, wedge.tetrahedra)
    design = wedge.region == Region.DESIGN
    air = volumes[wedge.region == Region.SLIT].sum()
    air += volumes[design] @ _negative_share(phi[wedge.tetrahedra[design]])
    return float(air * wedge.copies)


def _negative_share(values: Reals) -> Reals:
    """The share of each tetrahedron in which a linear function, given at its corners, is < 0."""
    a, b, c, d = np.sort(values, axis=1).T
    with np.errstate(divide="ignore", invalid="ignore"):
        ac, ad, bc, bd = a / (a - c), a / (a - d), b / (b - c), b / (b - d)
        tip = a / (a - b) * ac * ad
        prism = ac * ad + (1 - ac) * ad * bc + (1 - ad) * bc * bd
        all_but_tip = 1 - (1 - ad) * (1 - bd) * d / (d - c)
    return np.select([a >= 0, b >= 0, c >= 0, d >= 0], [0.0, tip, prism, all_but_tip], 1.0)
