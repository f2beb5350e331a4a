"""What the rules share.

Each rule starts with `job = jobs(NAME)`. A job's wildcards name its folder and its design, and
`job` finds the case of the study that they stand for. Wherever it takes a value, it also takes a
function of that case's settings and the job's design.
"""

from ppipe.config.settings import Settings
from ppipe.pipeline import resources as work
from ppipe.pipeline.code import code
from ppipe.pipeline.commands import by_role
from ppipe.study.designs import BASELINE, design_named
from ppipe.study.designs.base import Rating
from ppipe.study.diaphragm import is_flexible, motion_settings
from ppipe.study.geometry import layout_of
from ppipe.study.load import HORN_SETTINGS, LOAD_SETTINGS, horn_region, is_field
from ppipe.study.shaping import moves_entrances, uses_splines

jobs, stage, comparison = session.jobs, session.command, session.comparison

RESULTS = str(session.plan.results)
DESIGNS = session.plan.designs
OPTIMIZED = DESIGNS[1:]
SHAPERS = ("baseline", "optimize")  # the rules that make a design.nc

# Slices of the settings. A stage that reads outside its own fails.
EVERYTHING = tuple(Settings.model_fields)
PHYSICS = ("air", "losses", "solver")
BAND = ("frequencies.min_hz", "frequencies.max_hz")
LIMITS = ("manufacturing.min_wall_mm", "manufacturing.min_gap_mm", "manufacturing.taper_mm")
EVALUATION = (*PHYSICS, *BAND, "frequencies.evaluation", "target")
RINGS = ("geometry.slit_radii_mm", "geometry.slit_widths_mm", "manufacturing.undercuts", "tolerances.wall_mm")
SYSTEM = ("motor", *LOAD_SETTINGS, "system.level", "system.window_deg")

# Packages of ppipe. A test holds each rule's list to what its stage imports.
BASICS = ("acoustics", "artifacts", "attached", "config", "formats", "geometry", "stages", "study")
SOLVER = (*BASICS, "cutfem", "design", "linalg")
REPORT = (*BASICS, "design", "linalg", "report")


def every_result(wildcards):
    return session.every_result(lambda rule: getattr(rules, rule).output)


def varies(*sections):
    return bool(session.plan.places.varied(sections))


def searches_entrance(settings, design):
    return settings.entrance.search and not settings.optimizer.start


def flexes(settings, design):
    return is_flexible(settings)


def radiates(settings, design):
    return is_field(settings)


def is_revolved(settings, design):
    return layout_of(settings).revolved


def has_step(settings, design):
    """Fins that turn out to be a level set have none, so Snakemake must not insist on theirs."""
    return is_revolved(settings, design) or uses_splines(settings, design)


def with_system(condition):
    """The condition, for a design that is optimized with its motor, diaphragm and load."""
    return lambda settings, design: design.attached and condition(settings, design)


def with_quiet_struts(condition):
    return lambda settings, design: places_struts(settings, design) and condition(settings, design)


def places_struts(settings, design):
    return settings.manufacturing.struts == "quiet" and is_revolved(settings, design)


def strut_settings(settings, design):
    """Quiet struts are placed by listening to the plug."""
    return (*PHYSICS, *BAND, *SYSTEM * design.attached) * places_struts(settings, design)


def system_if_coupled(settings, design):
    """A rigid dome on a plane-wave load is joined to the plug afterwards, by small algebra."""
    return SYSTEM if is_flexible(settings) or is_field(settings) else ()


def tolerance_keys(settings, design):
    stiffness = ("tolerances.stiffness_percent",) * is_flexible(settings)
    return ("tolerances.wall_mm", "tolerances.chamber_mm", *stiffness)


def task_settings(settings, design):
    """All that decides a design's optimization, but for the optimizer's own section."""
    keys = (*PHYSICS, *BAND, *LIMITS, "frequencies.optimization", "mesh.max_refined_cells")
    keys += (*design.reads, *SYSTEM * design.attached, *("objective.robust",) * design.robust)
    robust = design.robust and settings.objective.robust
    keys += ("geometry.layout", *RINGS * uses_splines(settings, design))
    return keys + tolerance_keys(settings, design) * robust


def tracking_settings(settings, design):
    return task_settings(settings, design_named("tracking"))


def diaphragm_settings(settings, design):
    return motion_settings(settings)


def scenario_count(settings, design):
    """The nominal part, and each tolerance that is not zero in both directions."""
    return 1 + 2 * sum(map(bool, vars(settings.tolerances).values()))


def optimizer_solvers(settings, design):
    """One for each shape. A design that tracks a level is also reviewed on the refined mesh."""
    reviewed = design.robust or settings.objective.tracking == "level"
    refined = work.refined_cells(settings, design) / work.working_cells(settings, design)
    return work.shape_count(settings, design) + reviewed * refined


def horn_cells(settings, design):
    """Measured: a horn takes the time and memory of a plug on about so many cells."""
    return 200 * horn_region(settings).resonances


def horn_sweeps(settings, design):
    return horn_region(settings).resonances / 100
