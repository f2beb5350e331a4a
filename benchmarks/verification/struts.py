"""What the struts do to the response: a sector of the real part's air, with and without them.

The mesh follows the walls and the strut. It is the same in both solves but for the strut's cells,
so its own error cancels.
"""

import numpy as np
from manifold3d import CrossSection, JoinType
from skfem import MeshTet

import ppipe
from benchmarks.verification import reasons
from benchmarks.verification.table import Figure, Row
from ppipe.acoustics.air import Air
from ppipe.acoustics.band import first_look
from ppipe.acoustics.helmholtz import Helmholtz
from ppipe.acoustics.method import Method
from ppipe.config.presets import PRESETS
from ppipe.geometry.driver import from_cylindrical, in_section
from ppipe.geometry.gmsh_session import gmsh, gmsh_session
from ppipe.geometry.wedge import Face, HoldAll, Region, signed_volumes
from ppipe.solid.plug import build_plug
from ppipe.solid.struts import Struts
from ppipe.study.designs import design_named
from ppipe.study.part import mount_of
from ppipe.study.solver import helmholtz_of
from ppipe.study.struts import FREQUENCY_STEPS, quiet_struts_of
from ppipe.study.system import system_of
from ppipe.units import MM, MM_PER_M, level_db

BESIDE = np.array(
    [1, 1.7, 4]
)  # the layers next to a strut end at these half thicknesses from θ = 0
FURTHER_LAYERS = 4
MITRE = JoinType.Miter
CHAMBER, CHANNELS, WAVEGUIDE, STRUT = range(4)


def strut_rows(preset="dome44", evaluations=500):
    model = ppipe.Model(PRESETS[preset], optimizer={"max_evaluations": evaluations})
    settings, inputs, design = model._settings, model._system_inputs, model.optimize("system")
    wedge, phi = model._wedge_of(design), design["phi"].values
    quiet = quiet_struts_of(settings, wedge, phi, design_named("system"), inputs)
    band = first_look(settings.frequencies.min_hz, settings.frequencies.max_hz, FREQUENCY_STEPS)
    rig = system_of(settings, wedge.layout.driver, inputs).rig
    ports = helmholtz_of(settings, wedge, motion=inputs.motion).own_ports

    def largest(struts):
        plug = build_plug(wedge, phi, mount_of(settings), struts)
        return float(abs(strut_effect(wedge.layout, plug.revolved, band, 1.0, rig, ports)).max())

    against, measured = "the same 3D mesh without them", largest(quiet.struts)
    plain = largest(Struts(quiet.struts.thickness))
    yield Row(
        f"Plain struts in the optimized `{preset}`",
        against,
        Figure(plain, 1, " dB"),
        why=reasons.PLAIN_STRUTS,
    )
    yield Row("Quiet struts in it", against, Figure(measured, 0.1, " dB"), why=reasons.QUIET_STRUTS)
    error = Figure(abs(quiet.change_db - measured), 0.02, " dB")
    yield Row(
        "The change that the export expects of them",
        "that 3D solve",
        error,
        why=reasons.EXPECTED_STRUTS,
    )


def strut_effect(layout, revolved, frequencies, size, rig=None, ports=()):
    """The level with struts less that without, in dB. `size` is the cells', in mm."""
    driver, angle = layout.driver, np.pi / layout.struts
    points, cells, part = _sector(*_section_mesh(driver, revolved, size), revolved, angle)
    region = np.array([Region.CHAMBER, Region.DESIGN, Region.WAVEGUIDE, Region.DESIGN])[part]
    pressures = []
    for air in (part != STRUT, np.ones(len(part), bool)):
        mesh = _hold_all(driver, points, cells[air], region[air], angle)
        solver = Helmholtz(mesh, 2 * layout.struts, Air(), Method(), own_ports=ports)
        solution = solver.solve(np.full(len(mesh.points), -1.0), frequencies, rig)
        pressures.append((solution.systems.sources[..., 1] * solution.readings.values).sum(axis=1))
    return level_db(pressures[0] / pressures[1])


def _section_mesh(driver, revolved, size):
    """Points in (r, z), triangles, and the part that each lies in."""
    radius, near, far = MM_PER_M * np.array(
        [driver.exit_radius, driver.plug_length, driver.outlet_position]
    )
    tube = np.array([[0, near], [radius, near], [radius, far], [0, far]])
    # Whatever of this lies in the solid's outer wall is taken away again.
    rim, widest = driver.outer_side[0] * MM_PER_M, revolved.section.bounds()[2] - 0.1
    front = driver.profile.points() * MM_PER_M
    inner = [] if driver.profile.on_axis else [driver.on_face(0.0) * MM_PER_M]
    wall = [rim, [widest, rim[1] + 0.1], [widest, near - 0.1]]
    centre = [[0, point[1] + 0.1] for point in inner]
    whole = CrossSection(np.vstack([*inner, front, wall, tube[1:], *centre]))
    air = (whole - revolved.section).offset(-0.02, MITRE, 9).offset(0.02, MITRE, 9).simplify(0.02)
    air = max(air.decompose(), key=CrossSection.area)
    struts = (revolved.strut ^ air.offset(0.1)).simplify(0.02)
    with gmsh_session({"Mesh.MeshSizeExtendFromBoundary": 0, "Geometry.ToleranceBoolean": 1e-3}):
        occ = gmsh.model.occ

        def surface(shape):
            loops = []
            for loop in sorted(shape.to_polygons(), key=lambda p: -np.ptp(p[:, 1])):
                tags = [occ.addPoint(r, z, 0) for r, z in loop[:: 1 if not loops else -1]]
                sides = map(occ.addLine, tags, tags[1:] + tags[:1])
                loops.append(occ.addCurveLoop(list(sides)))
            return 2, occ.addPlaneSurface(loops)

        exit_plane = 1, occ.addLine(occ.addPoint(0, near, 0), occ.addPoint(radius, near, 0))
        tools = [*map(surface, struts.decompose()), exit_plane]
        _, (of_air, *of_struts, _) = occ.fragment([surface(air)], tools)
        occ.synchronize()
        corners = np.concatenate((struts ^ air).to_polygons())

        def cell_size(dimension, tag, r, z, *_):
            to_strut = np.hypot(*(corners - [r, z]).T).min()
            return min(size * (1 + max(z - near, 0) / 2), radius / 3, size / 3 + 0.6 * to_strut)

        gmsh.model.mesh.setSizeCallback(cell_size)
        gmsh.model.mesh.generate(2)
        blocks = [gmsh.model.mesh.getElementsByType(2, tag)[1].reshape(-1, 3) for _, tag in of_air]
        tags, places, _ = gmsh.model.mesh.getNodes()
    in_strut = [any(piece in strut for strut in of_struts) for piece in of_air]
    used, triangles = np.unique(np.vstack(blocks), return_inverse=True)
    section = places.reshape(-1, 3)[np.argsort(tags)[np.searchsorted(np.sort(tags), used)], :2]
    centres = section[triangles].mean(axis=1)
    part = np.select(
        [
            np.repeat(in_strut, list(map(len, blocks))),
            centres[:, 1] > near,
            driver.face.height(centres * MM) < 0,
        ],
        [STRUT, WAVEGUIDE, CHAMBER],
        CHANNELS,
    )
    return section, triangles, part


def _sector(section, triangles, part, revolved, angle):
    """The section swept in layers, the first of which is as thick as half a strut."""
    radius, height = section.T
    on_axis, count = radius < 1e-6, len(BESIDE) + FURTHER_LAYERS
    sines = np.outer(BESIDE * revolved.strut_thickness / 2, 1 / np.maximum(radius, 1e-6))
    most = angle * np.arange(2, len(BESIDE) + 2)[:, None] / (count + 1)
    beside = np.minimum(np.arcsin(sines.clip(0, 1)), most)
    angles = np.vstack([0 * radius, beside, np.linspace(beside[-1], angle, FURTHER_LAYERS + 1)[1:]])
    points = np.vstack([from_cylindrical(radius, turn, height) for turn in angles]) * MM
    node = np.arange(angles.size).reshape(angles.shape)
    node[:, on_axis] = node[0, on_axis]
    rising = np.sort(triangles, axis=1)
    prisms = np.concatenate([node[:-1, rising], node[1:, rising]], axis=2)
    cells = prisms[..., [[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]]].reshape(-1, 4)
    parts = np.vstack([part, *[np.where(part == STRUT, CHANNELS, part)] * (count - 1)])
    has_volume = cells[:, 0] != cells[:, 3]
    return points, cells[has_volume], np.repeat(parts, 3)[has_volume]


def _hold_all(driver, points, cells, region, angle):
    used, cells = np.unique(cells, return_inverse=True)
    points = points[used]
    inverted = signed_volumes(points, cells) < 0
    cells[inverted] = cells[inverted][:, [1, 0, 2, 3]]
    topology = MeshTet(points.T.copy(), cells.T.copy())
    boundary = topology.boundary_facets()
    faces, owner = topology.facets.T[boundary], region[topology.f2t[0, boundary]]

    def lie_at(distance, within=1e-9):
        return abs(distance)[faces].max(axis=1) < within

    to_diaphragm = driver.profile.distance(in_section(points))
    tests = {
        Face.SYMMETRY: lie_at(points[:, 1]) | lie_at(points @ [np.sin(angle), -np.cos(angle), 0]),
        Face.DIAPHRAGM: lie_at(to_diaphragm, driver.chamber_depth / 4),
        Face.OUTLET: lie_at(points[:, 2] - driver.outlet_position),
        Face.WAVEGUIDE_WALL: owner == Region.WAVEGUIDE,
        Face.PLUG_FACE: owner == Region.CHAMBER,
    }
    kinds = np.select(list(tests.values()), list(map(int, tests)), int(Face.PLUG_BACK))
    return HoldAll(points, cells, region, faces, kinds, np.arange(len(points)))
