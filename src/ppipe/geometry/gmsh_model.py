"""The driver's parts as a gmsh model.

The model is in millimetres, which suits OpenCASCADE's fixed tolerances. Its sections lie in the
plane y = 0.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from ppipe.arrays import Indices, Reals
from ppipe.errors import PpipeError
from ppipe.geometry.driver import Driver
from ppipe.geometry.gmsh_session import gmsh, gmsh_session
from ppipe.geometry.labels import Region
from ppipe.units import MM_PER_M

_GRADING = 4.0  # cell size at the outlet over that in the plug: the wave is nearly plane there
_COARSEST_SHARE = 0.25  # of the exit radius: grading stops here, to keep resolving the wave
_CORNER_GRADING = 0.3  # growth of the size with the distance, slow enough to keep cells well shaped
_TRIANGLE, _TETRAHEDRON = 2, 4  # gmsh's numbers

Mesh = tuple[Reals, Indices, Indices]  # points in metres, cells, the region of each cell


@contextmanager
def gmsh_model(driver: Driver, size: float) -> Iterator["DriverModel"]:
    try:
        with gmsh_session({"Mesh.MeshSizeExtendFromBoundary": 0, "Mesh.MinimumCirclePoints": 48}):
            yield DriverModel(driver, size)
    except PpipeError:
        raise
    except Exception as error:  # gmsh raises nothing more specific
        raise PpipeError(
            f"gmsh could not mesh this geometry ({error}). Try a smaller mesh.size_mm."
        ) from error


class DriverModel:
    def __init__(self, driver: Driver, size: float) -> None:
        self._driver, self._size = driver, size
        self._occ = gmsh.model.occ

    def chamber(self) -> int:
        driver = self._driver
        diaphragm, face = (self._ends(line.points()) for line in (driver.profile, driver.face))
        return self._polygon(np.vstack([diaphragm, face[::-1]]), on_sphere=(0, 2))

    def plug(self, start_arc: float, housing: Reals) -> int:
        """Bounded by the face from `start_arc` to its rim, and then by the chain `housing`."""
        face = self._ends(self._driver.face.points(start_arc))
        return self._polygon(np.vstack([face, housing]), on_sphere=(0,))

    def _ends(self, chain: Reals) -> Reals:
        """All that gmsh needs of a chain on the diaphragm or the face."""
        return chain if self._driver.face.centre is None else chain[[0, -1]]

    def waveguide(self) -> int:
        driver = self._driver
        near, far, radius = driver.plug_length, driver.outlet_position, driver.exit_radius
        return self._polygon(np.array([[0, near], [radius, near], [radius, far], [0, far]]))

    def mesh_revolved(self, parts: Mapping[Region, tuple[int, float, float]]) -> Mesh:
        """Mesh sections that are each swept about the axis, from one angle to another."""
        volumes = {}
        for region, (section, start, end) in parts.items():
            self._occ.rotate([(2, section)], 0, 0, 0, 0, 0, 1, start)
            swept = self._occ.revolve([(2, section)], 0, 0, 0, 0, 0, 1, end - start)
            volumes[region] = next(tag for dimension, tag in swept if dimension == 3)
        pieces = self._fuse(3, volumes, [])
        return self._generate(3, pieces, [self._graded_size()])

    def mesh_section(
        self, parts: Mapping[Region, int], lines: Reals, corners: Reals, corner_size: float
    ) -> Mesh:
        """Mesh the plane along `lines` (n, 2, 2) and through `corners`, finer at each first one."""
        unique = np.unique(corners.reshape(-1, 2).round(12), axis=0)
        tools = [(1, self._occ.addLine(*map(self._point, line))) for line in lines]
        pieces = self._fuse(2, parts, tools + [(0, self._point(corner)) for corner in unique])
        sizes = [self._graded_size()] + [
            f"{corner_size * MM_PER_M:.12f} + "
            f"{_CORNER_GRADING} * Sqrt((x - {r:.12f})^2 + (z - {z:.12f})^2)"
            for r, z in corners[:, 0] * MM_PER_M
        ]
        points, triangles, region = self._generate(2, pieces, sizes)
        return points[:, [0, 2]], triangles, region

    def _point(self, position: Reals) -> int:
        return int(self._occ.addPoint(position[0] * MM_PER_M, 0, position[1] * MM_PER_M))

    def _polygon(self, corners: Reals, on_sphere: tuple[int, ...] = ()) -> int:
        """A plane surface. Behind a spherical dome, the sides numbered are concentric arcs."""
        tags, height = [self._point(corner) for corner in corners], self._driver.face.centre
        centre = self._point(np.array([0, height or 0.0]))
        sides = [
            self._occ.addCircleArc(start, centre, end)
            if height and side in on_sphere
            else self._occ.addLine(start, end)
            for side, (start, end) in enumerate(zip(tags, tags[1:] + tags[:1], strict=True))
        ]
        self._occ.remove([(0, centre)])
        return int(self._occ.addPlaneSurface([self._occ.addCurveLoop(sides)]))

    def _fuse(
        self, dimension: int, parts: Mapping[Region, int], tools: list[tuple[int, int]]
    ) -> dict[Region, list[tuple[int, int]]]:
        _, pieces = self._occ.fragment([(dimension, tag) for tag in parts.values()], tools)
        self._occ.synchronize()
        return dict(zip(parts, pieces, strict=False))

    def _graded_size(self) -> str:
        driver, size = self._driver, self._size * MM_PER_M
        coarsest = max(size, min(_GRADING * size, _COARSEST_SHARE * driver.exit_radius * MM_PER_M))
        slope = (
            (_GRADING - 1) * size / (min(driver.waveguide_length, driver.exit_radius) * MM_PER_M)
        )
        beyond_exit = f"Max(0, z - {driver.plug_length * MM_PER_M:.12f})"
        return f"Min({coarsest:.12f}, {size:.12f} + {slope:.12f} * {beyond_exit})"

    def _generate(
        self, dimension: int, pieces: Mapping[Region, list[tuple[int, int]]], sizes: list[str]
    ) -> Mesh:
        mesh = gmsh.model.mesh
        fields = [mesh.field.add("MathEval") for _ in sizes]
        for field, size in zip(fields, sizes, strict=True):
            mesh.field.setString(field, "F", size)
        smallest = mesh.field.add("Min")
        mesh.field.setNumbers(smallest, "FieldsList", fields)
        mesh.field.setAsBackgroundMesh(smallest)
        mesh.generate(dimension)

        kind = _TETRAHEDRON if dimension == 3 else _TRIANGLE
        blocks = [
            (region, mesh.getElementsByType(kind, tag)[1].reshape(-1, dimension + 1))
            for region, entities in pieces.items()
            for _, tag in entities
        ]
        if not all(len(block) for _, block in blocks):
            raise RuntimeError("a region has no cells")
        used, cells = np.unique(np.vstack([block for _, block in blocks]), return_inverse=True)
        tags, coordinates, _ = mesh.getNodes()
        order = np.argsort(tags)
        points = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used)]] / MM_PER_M
        regions = np.concatenate([np.full(len(block), int(region)) for region, block in blocks])
        return points, cells.reshape(-1, dimension + 1), regions
