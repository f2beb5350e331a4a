"""The air that is meshed: the horn, and a hemisphere over its mouth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ppipe.arrays import Reals
from ppipe.attached.horn.walls import simplified

_ELEMENTS_PER_WAVELENGTH = 2.5  # of order four
_THROAT_ELEMENTS = 8
_SPARE_DEGREES = 20  # of Legendre polynomials, beyond those that radiate
# How far the meshed wall may lie from the given one, over its radius and over the wavelength.
_WALL_TOLERANCES = 1 / 8000, 1 / 4000
# A long table of rounded numbers is rough, and is followed less closely, by these factors.
_AMPLE_CORNERS, _SLACK = 300, (1, 2, 4, 8, 16)


@dataclass(frozen=True, eq=False)
class HornRegion:
    wall: Reals  # (n, 2): r and z, with the mouth foremost
    exit_radius: float  # of the plug; the wall may start a step away from it
    wavenumber: float  # the highest

    @property
    def wavelength(self) -> float:
        return 2 * np.pi / self.wavenumber

    @property
    def element_size(self) -> float:
        return self.wavelength / _ELEMENTS_PER_WAVELENGTH

    @property
    def opening(self) -> float:
        """The radius through which sound passes from the plug."""
        return min(self.exit_radius, float(self.wall[0, 0]))

    @property
    def baffle(self) -> float:
        """Its z."""
        return float(self.wall[-1, 1])

    @property
    def sphere_radius(self) -> float:
        mouth = float(self.wall[-1, 0])
        return mouth + min(mouth / 4, self.wavelength)

    @property
    def radiating_modes(self) -> int:
        """The number of Legendre polynomials on the hemisphere, which are of even degree."""
        return int(self.wavenumber * self.sphere_radius + _SPARE_DEGREES) // 2 + 1

    @property
    def area(self) -> float:
        """Of the half section."""
        return abs(float(np.trapezoid(*self.wall.T))) + np.pi / 4 * self.sphere_radius**2

    @property
    def resonances(self) -> float:
        """Weyl's estimate of how many the region has in the band. The work grows as its cube."""
        rim = 2 * self.baffle + (2 + np.pi / 2) * self.sphere_radius
        return (self.area * self.wavenumber**2 + rim * self.wavenumber) / (4 * np.pi)

    @cached_property
    def outline(self) -> tuple[Reals, Reals]:
        """Corners (n, 2), anticlockwise from the throat's centre, and the element size at each."""
        wall = self._meshed_wall()
        across = np.linspace(0, self.opening, _THROAT_ELEMENTS + 1)
        throat = np.column_stack([across, np.zeros_like(across)])
        if wall[0, 0] == self.opening:
            throat = throat[:-1]
        angles = np.linspace(np.pi / 2, 0, self._arc_elements + 1)
        arc = self.sphere_radius * np.column_stack([np.sin(angles), np.cos(angles)])
        corners = np.vstack([throat, wall, arc + np.array([0, self.baffle])])
        sizes = self._corner_sizes(corners)
        sizes[_THROAT_ELEMENTS] = min(sizes[_THROAT_ELEMENTS], self.opening / 40)
        return corners, sizes

    def _meshed_wall(self) -> Reals:
        of_radius, of_wavelength = _WALL_TOLERANCES
        tolerances = np.minimum(of_radius * self.wall[:, 0], of_wavelength * self.wavelength)
        for slack in _SLACK:
            if len(wall := simplified(self.wall, slack * tolerances)) <= _AMPLE_CORNERS:
                break
        return wall

    @property
    def _arc_elements(self) -> int:
        return max(
            self.radiating_modes, int(np.pi / 2 * self.sphere_radius / self.element_size) + 1
        )

    def _corner_sizes(self, corners: Reals) -> Reals:
        """Small where an edge juts into the air, as the velocity is singular there."""
        ahead = np.diff(corners[:, 0] + 1j * corners[:, 1], append=0)
        behind = np.roll(ahead, 1)
        jutting = np.maximum(-np.angle(ahead / behind, deg=True), 0)
        smooth = np.minimum(self.element_size, np.maximum(corners[:, 0], self.opening))
        sides = 1.2 * np.minimum(abs(ahead), abs(behind))
        return np.minimum(sides, smooth * 10 ** (-jutting / 55))
