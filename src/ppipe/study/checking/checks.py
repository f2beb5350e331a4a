"""The second half of validation: settings that must agree with one another, and limits on size."""

from collections.abc import Iterator

from ppipe.config.reading.problems import shown
from ppipe.config.settings import Settings
from ppipe.geometry.layouts.base import Layout
from ppipe.study.air import air_of
from ppipe.study.checking.diaphragm import diaphragm_problems
from ppipe.study.checking.mounting import mounting_problems
from ppipe.study.checking.system_inputs import system_problems
from ppipe.units import MM

MAX_CELLS = 2_000_000


def find_problems(settings: Settings, layout: Layout | None, refused: frozenset[str]) -> list[str]:
    """`refused` names the keys that hold their default because the user's value was unusable."""
    if layout is None:
        return list(_conflicts(settings, refused))
    problems: list[str] = []
    if not layout.problems():
        problems += _size_problems(settings, layout, refused)
        if not any(key.startswith(("geometry.", "diaphragm.", "motor.")) for key in refused):
            problems += diaphragm_problems(settings, layout.driver)
        if not any(key.startswith(("geometry.", "mounting.")) for key in refused):
            problems += mounting_problems(settings, layout)
    problems += _conflicts(settings, refused)
    problems += system_problems(settings, layout.driver, air_of(settings))
    return problems


def _size_problems(settings: Settings, layout: Layout, refused: frozenset[str]) -> Iterator[str]:
    sizes = {"mesh.size_mm": settings.mesh.size_mm}
    if settings.entrance.search:
        sizes["entrance.mesh_size_mm"] = settings.entrance.mesh_size_mm
    for key, size in sizes.items():
        cells = layout.estimated_cells(size * MM)
        if cells > MAX_CELLS and key not in refused:
            least = size
            while layout.estimated_cells(least * MM) > MAX_CELLS:
                least = float(f"{1.06 * least:.2g}")
            yield (
                f"{key} is {shown(size)}, which gives an estimated {int(float(f'{cells:.2g}')):,} "
                f"cells, over the limit of {MAX_CELLS:,}. Allowed for this geometry: "
                f"{least:g} mm or more."
            )


def _conflicts(settings: Settings, refused: frozenset[str]) -> Iterator[str]:
    for smaller, larger in (
        ("frequencies.min_hz", "frequencies.max_hz"),
        ("tolerances.chamber_mm", "geometry.chamber_depth_mm"),
    ):
        low, high = _value(settings, smaller), _value(settings, larger)
        if low >= high and not refused & {smaller, larger}:
            yield f"{smaller} is {shown(low)}. Allowed: below {larger}, which is {shown(high)}."


def _value(settings: Settings, key: str) -> float:
    section, _, name = key.partition(".")
    return getattr(getattr(settings, section), name)
